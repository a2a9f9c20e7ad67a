/**
 * SQL text: {@link io.rowlock.sql.parser.Parser} reads it into the syntax tree, and {@link
 * io.rowlock.sql.parser.SqlWriter} prints a tree back.
 *
 * <p>The parser is recursive descent with a class for each family of statements. It never
 * backtracks, so its time is linear in the text. Each parse belongs to the thread that calls it.
 */
@NullMarked
package io.rowlock.sql.parser;

import org.jspecify.annotations.NullMarked;
