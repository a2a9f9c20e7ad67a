/**
 * Every operator, function and aggregate, by name. The families are in the packages below this one.
 */
@NullMarked
package io.rowlock.query.function;

import org.jspecify.annotations.NullMarked;
