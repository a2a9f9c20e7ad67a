/** JSON as MySQL has it: an immutable tree, its text form, paths, and the operations on them. */
@NullMarked
package io.rowlock.sql.json;

import org.jspecify.annotations.NullMarked;
