/** How outcomes, columns and rows look on the wire. */
@NullMarked
package io.rowlock.classic.reply;

import org.jspecify.annotations.NullMarked;
