package io.rowlock.sql.ast;

import io.rowlock.sql.ast.Expression.Literal;

/**
 * How the file of a {@code LOAD DATA} is laid out. Each mark is text, which stands in the file in
 * the file's character set, or else bytes. One that is empty is not looked for.
 *
 * @param lineStart what comes before it in a line is passed over, and so is a line without it
 * @param skippedLines at the start of the file
 */
public record FileSyntax(
    Literal fieldEnd,
    Literal quote,
    Literal escape,
    Literal lineStart,
    Literal lineEnd,
    long skippedLines) {}
