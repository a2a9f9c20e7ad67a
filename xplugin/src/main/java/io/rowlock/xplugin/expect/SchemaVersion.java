package io.rowlock.xplugin.expect;

import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The value of a {@code schema_version} condition: {@code `schema`.`table` = 1}. */
record SchemaVersion(ObjectName table, long version) {
  /** Null if the text has another form. The back quotes are optional, as in SQL. */
  static @Nullable SchemaVersion parse(String text) {
    try {
      if (Parser.parseExpression(text, Syntax.MYSQL) instanceof Expression.Call equality
          && equality.name().equals("=")
          && equality.arguments().get(0) instanceof Expression.Column name
          && name.schema() == null
          && name.table() != null
          && equality.arguments().get(1) instanceof Expression.Literal literal
          && literal.value() instanceof Value.Int version) {
        return new SchemaVersion(new ObjectName(name.table().text(), name.name()), version.value());
      }
      return null;
    } catch (QueryException malformed) {
      return null;
    }
  }

  /** A table that the user may not see is like one that does not exist. */
  boolean holdsFor(Session session) {
    return session.database().catalog().relation(table) instanceof TableDefinition found
        && found.version() == version
        && session.principal().canSee(GrantTarget.of(table));
  }
}
