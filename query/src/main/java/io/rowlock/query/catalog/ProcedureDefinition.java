package io.rowlock.query.catalog;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;
import org.jspecify.annotations.Nullable;

/**
 * A stored procedure.
 *
 * @param source the CREATE PROCEDURE statement that makes it
 * @param syntax that of the source
 * @param sqlMode the value of {@code sql_mode} in which it was made, and runs; null if it is of
 *     format 1, and runs in its caller's
 */
public record ProcedureDefinition(
    ObjectName name, AccountName definer, String source, Syntax syntax, @Nullable String sqlMode)
    implements CatalogEntry {
  public Definition.CreateProcedure parse() {
    return (Definition.CreateProcedure) Parser.parse(source, syntax).statement();
  }
}
