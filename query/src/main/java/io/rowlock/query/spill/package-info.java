/** Rows that a statement keeps for a while: in memory up to a budget, then in temporary files. */
@NullMarked
package io.rowlock.query.spill;

import org.jspecify.annotations.NullMarked;
