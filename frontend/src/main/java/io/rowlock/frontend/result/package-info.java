/** The way of rows from a result set to a client. */
@NullMarked
package io.rowlock.frontend.result;

import org.jspecify.annotations.NullMarked;
