/** Functions of dates and times. */
@NullMarked
package io.rowlock.query.function.time;

import org.jspecify.annotations.NullMarked;
