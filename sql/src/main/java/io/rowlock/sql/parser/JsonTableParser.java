package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.JsonColumn;
import io.rowlock.sql.ast.JsonColumn.Fallback;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.value.SqlType;
import java.util.List;
import java.util.Objects;

/** {@code JSON_TABLE} and its columns. */
record JsonTableParser(Tokens in) {
  TableReference table() {
    in.expect("JSON_TABLE", "(");
    Expression document = new ExpressionParser(in).expression();
    in.expect(",");
    JsonColumn.Nested rows = nested();
    in.expect(")");
    String alias = in.alias();
    if (alias == null) {
      throw SyntaxError.TABLE_FUNCTION_NEEDS_ALIAS.error();
    }
    return new TableReference.JsonTable(document, rows, alias);
  }

  private JsonColumn.Nested nested() {
    int mark = in.nesting.enter(1);
    String path = text();
    in.expect("COLUMNS");
    List<JsonColumn> columns = in.bracketedList(this::column);
    in.nesting.leave(1, mark);
    return new JsonColumn.Nested(path, columns);
  }

  private JsonColumn column() {
    if (in.accept("NESTED", "PATH")
        || (in.peek(1).kind() == Token.Kind.STRING && in.accept("NESTED"))) {
      return nested();
    }
    String name = in.identifier();
    if (in.accept("FOR", "ORDINALITY")) {
      return new JsonColumn.Ordinality(name);
    }
    SqlType type = new TypeParser(in).standaloneType(name);
    if (in.accept("EXISTS", "PATH")) {
      return new JsonColumn.Exists(name, type, text());
    }
    in.expect("PATH");
    String path = text();
    Fallback onEmpty = null;
    Fallback onError = null;
    while (!in.at(",") && !in.at(")")) {
      Fallback fallback = fallback();
      in.expect("ON");
      if (onEmpty == null && in.accept("EMPTY")) {
        onEmpty = fallback;
      } else if (onError == null && in.accept("ERROR")) {
        onError = fallback;
      } else {
        throw in.unexpected();
      }
    }
    return new JsonColumn.Extracted(
        name,
        type,
        path,
        Objects.requireNonNullElse(onEmpty, Fallback.NULL),
        Objects.requireNonNullElse(onError, Fallback.NULL));
  }

  private Fallback fallback() {
    if (in.accept("NULL")) {
      return Fallback.NULL;
    }
    if (in.accept("ERROR")) {
      return Fallback.ERROR;
    }
    in.expect("DEFAULT");
    if (in.peek().isNumber()) {
      throw Tokens.unsupported("non-string DEFAULT value for a column in a JSON_TABLE expression");
    }
    return new Fallback(false, text());
  }

  /** MySQL's dumps put a character set before these strings. */
  private String text() {
    if (in.at(Token.Kind.WORD) && in.peek().key().startsWith("_")) {
      in.next();
    }
    return in.string();
  }
}
