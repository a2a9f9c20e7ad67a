/** Expectation blocks, which make pipelined messages fail together. */
@NullMarked
package io.rowlock.xplugin.expect;

import org.jspecify.annotations.NullMarked;
