/**
 * What a statement gives back: counts, warnings, and rows that are computed as they are asked for.
 */
@NullMarked
package io.rowlock.query.result;

import org.jspecify.annotations.NullMarked;
