/**
 * Every operator, function and aggregate, by name. The families are in the packages below this one.
 */
@NullMarked
package io.rowlock.sql.function;

import org.jspecify.annotations.NullMarked;
