/**
 * SQL text: {@link io.rowlock.query.sql.Parser} reads it into the syntax tree, and {@link
 * io.rowlock.query.sql.SqlWriter} prints a tree back.
 *
 * <p>The parser is recursive descent with a class for each family of statements. It never
 * backtracks, so its time is linear in the text. Each parse belongs to the thread that calls it.
 */
@NullMarked
package io.rowlock.query.sql;

import org.jspecify.annotations.NullMarked;
