package io.rowlock.xplugin.admin;

import io.rowlock.query.ddl.DocumentCollections;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the fields of {@code create_collection_index}. */
final class IndexFields {
  private static final Pattern TYPE =
      Pattern.compile(
          "((TINY|SMALL|MEDIUM|BIG)?INT|INTEGER|DECIMAL|NUMERIC|FLOAT|DOUBLE|REAL)(\\(\\d{1,3}(, ?\\d{1,2})?\\))?( UNSIGNED)?|(DATE|TIME|DATETIME|TIMESTAMP|YEAR|BIT|CHAR|BINARY)(\\(\\d{1,3}\\))?");
  private static final Pattern PREFIXED = Pattern.compile("(TEXT|BLOB)(?:\\((\\d{1,5})\\))?");

  /** The elements of an array take the types of CAST. */
  private static final Pattern CAST_INTEGER = Pattern.compile("(UN)?SIGNED( INTEGER)?");

  private IndexFields() {}

  static List<DocumentCollections.Field> of(AdminArguments index) {
    String kind = index.text("type", "INDEX").toUpperCase(Locale.ROOT);
    if (kind.equals("SPATIAL") || kind.equals("FULLTEXT")) {
      throw GeneralError.NOT_SUPPORTED.error(kind + " indexes");
    }
    if (!kind.equals("INDEX") || index.has("with_parser")) {
      throw index.invalid(kind.equals("INDEX") ? "with_parser" : "type");
    }
    return index.objects(index.has("fields") ? "fields" : "constraint").stream()
        .map(IndexFields::field)
        .toList();
  }

  private static DocumentCollections.Field field(AdminArguments field) {
    field.only("member", "field", "type", "required", "array", "options", "srid");
    JsonPath path = pathOf(field, field.has("field") ? "field" : "member");
    boolean required = field.flag("required", false);
    boolean array = field.flag("array", false);
    String type = field.text("type", array ? "CHAR(64)" : "TEXT(64)").toUpperCase(Locale.ROOT);
    if (type.equals("GEOJSON") || type.equals("FULLTEXT")) {
      throw GeneralError.NOT_SUPPORTED.error(type + " indexes");
    }
    if (field.has("options") || field.has("srid")) {
      throw field.invalid(field.has("srid") ? "srid" : "options");
    }
    Matcher prefixed = PREFIXED.matcher(type);
    if (prefixed.matches()) {
      int length = prefixed.group(2) == null ? 0 : Integer.parseInt(prefixed.group(2));
      return new DocumentCollections.Field(
          path, Parser.parseType(prefixed.group(1), Syntax.MYSQL), length, required, array);
    }
    return new DocumentCollections.Field(path, typeOf(type, array), 0, required, array);
  }

  private static SqlType typeOf(String type, boolean array) {
    if (array && CAST_INTEGER.matcher(type).matches()) {
      return type.startsWith("UN") ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
    }
    try {
      if (TYPE.matcher(type).matches()) {
        return Parser.parseType(type, Syntax.MYSQL);
      }
    } catch (QueryException e) {
      if (e.code() != SyntaxError.SYNTAX) {
        throw e;
      }
    }
    throw XError.BAD_INDEX_TYPE.error(type);
  }

  private static JsonPath pathOf(AdminArguments field, String name) {
    String text = field.text(name);
    if (!text.startsWith("$")) {
      throw field.invalid(name);
    }
    return JsonPath.parse(text);
  }
}
