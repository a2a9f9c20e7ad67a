/** Functions of dates and times. */
@NullMarked
package io.rowlock.sql.function.time;

import org.jspecify.annotations.NullMarked;
