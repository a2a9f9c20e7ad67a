/** The commands' connection to a server: a small blocking client of the X Protocol. */
@NullMarked
package io.rowlock.tools.remote;

import org.jspecify.annotations.NullMarked;
