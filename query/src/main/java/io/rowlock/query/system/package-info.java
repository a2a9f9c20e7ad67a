/**
 * {@code information_schema}, {@code performance_schema} and SHOW. Every row is computed from live
 * state when it is read, and shows only what the reader may see.
 */
@NullMarked
package io.rowlock.query.system;

import org.jspecify.annotations.NullMarked;
