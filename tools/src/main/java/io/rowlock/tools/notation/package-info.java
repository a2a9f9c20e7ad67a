/**
 * Numbers and dates as different countries write them, and what a file's values say about their
 * notation and their types.
 */
@NullMarked
package io.rowlock.tools.notation;

import org.jspecify.annotations.NullMarked;
