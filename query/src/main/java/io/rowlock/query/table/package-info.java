/** Tables as trees: rows, index entries, and the rules that hold whichever protocol writes. */
@NullMarked
package io.rowlock.query.table;

import org.jspecify.annotations.NullMarked;
