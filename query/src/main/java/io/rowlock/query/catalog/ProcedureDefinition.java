package io.rowlock.query.catalog;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;

/**
 * A stored procedure.
 *
 * @param source the CREATE PROCEDURE statement that makes it
 * @param syntax that of the source
 */
public record ProcedureDefinition(
    ObjectName name, AccountName definer, String source, Syntax syntax) implements CatalogEntry {
  public Definition.CreateProcedure parse() {
    return (Definition.CreateProcedure) Parser.parse(source, syntax).statement();
  }
}
