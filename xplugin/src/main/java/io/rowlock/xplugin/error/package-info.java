/** The X Protocol's own errors. */
@NullMarked
package io.rowlock.xplugin.error;

import org.jspecify.annotations.NullMarked;
