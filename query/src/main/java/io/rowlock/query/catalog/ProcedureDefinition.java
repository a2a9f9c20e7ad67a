package io.rowlock.query.catalog;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Dialect;
import io.rowlock.sql.parser.Parser;

/**
 * A stored procedure.
 *
 * @param source the CREATE PROCEDURE statement that makes it, in MySQL's dialect
 */
public record ProcedureDefinition(ObjectName name, AccountName definer, String source)
    implements CatalogEntry {
  public Definition.CreateProcedure parse() {
    return (Definition.CreateProcedure) Parser.parse(source, Dialect.MYSQL).statement();
  }
}
