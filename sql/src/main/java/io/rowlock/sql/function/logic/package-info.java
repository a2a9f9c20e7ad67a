/** Comparisons, three-valued logic, and the functions that choose among their arguments. */
@NullMarked
package io.rowlock.sql.function.logic;

import org.jspecify.annotations.NullMarked;
