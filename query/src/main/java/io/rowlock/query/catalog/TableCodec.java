package io.rowlock.query.catalog;

import io.rowlock.engine.row.TreeId;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.HashMap;
import java.util.Map;

/** A table's definition as JSON, for {@link CatalogCodec}. */
final class TableCodec {
  private TableCodec() {}

  static JsonFields encode(TableDefinition table) {
    JsonFields properties = new JsonFields();
    table.properties().forEach(properties::put);
    JsonFields out =
        new JsonFields()
            .put("id", table.id())
            .put("schema", table.name().schema())
            .put("name", table.name().name())
            .put("version", table.version())
            .putAll("columns", table.columns(), TableCodec::encodeColumn)
            .putAll("indexes", table.indexes(), TableCodec::encodeIndex)
            .putAll("foreignKeys", table.foreignKeys(), TableCodec::encodeForeignKey)
            .putAll("checks", table.checks(), TableCodec::encodeCheck)
            .put("collation", table.collation().storedName())
            .put("comment", table.comment())
            .put("properties", properties.json());
    Validation validation = table.validation();
    // As text, since a schema may itself be nested as deeply as JSON allows.
    return validation == null
        ? out
        : out.put("jsonSchema", validation.schema().text()).put("strict", validation.strict());
  }

  static TableDefinition decode(JsonFields in) {
    JsonObject stored = in.fields("properties").json();
    Map<String, String> properties = new HashMap<>();
    for (int i = 0; i < stored.size(); i++) {
      properties.put(stored.name(i), stored.value(i).unquoted());
    }
    return new TableDefinition(
        in.number("id"),
        new ObjectName(in.text("schema"), in.text("name")),
        in.number("version"),
        in.all("columns", TableCodec::decodeColumn),
        in.all("indexes", TableCodec::decodeIndex),
        in.all("foreignKeys", TableCodec::decodeForeignKey),
        in.all("checks", TableCodec::decodeCheck),
        in.has("jsonSchema")
            ? new Validation(JsonParser.parse(in.text("jsonSchema")), in.flag("strict"))
            : null,
        Collation.stored(in.text("collation")),
        in.text("comment"),
        properties);
  }

  private static JsonFields encodeColumn(ColumnDefinition column) {
    Expression defaultValue = column.defaultValue();
    ColumnDeclaration.Generated generated = column.generated();
    JsonFields out =
        new JsonFields()
            .put("name", column.name())
            .put("type", encodeType(column.type()))
            .put("nullable", column.nullable())
            .put("default", defaultValue == null ? null : SqlWriter.write(defaultValue))
            .put("onUpdateNow", column.onUpdateNow())
            .put("autoIncrement", column.autoIncrement())
            .put("hidden", column.hidden())
            .put("comment", column.comment());
    if (column.visibility() == ColumnDefinition.Visibility.INVISIBLE) {
      out = out.put("invisible", true);
    }
    return generated == null
        ? out
        : out.put("generated", SqlWriter.write(generated.expression()))
            .put("stored", generated.stored());
  }

  private static ColumnDefinition decodeColumn(JsonFields in) {
    return new ColumnDefinition(
        in.text("name"),
        decodeType(in.fields("type")),
        in.flag("nullable"),
        in.has("default") ? expression(in, "default") : null,
        in.flag("onUpdateNow"),
        in.flag("autoIncrement"),
        in.has("generated")
            ? new ColumnDeclaration.Generated(expression(in, "generated"), in.flag("stored"))
            : null,
        in.flag("hidden")
            ? ColumnDefinition.Visibility.HIDDEN
            : ColumnDefinition.Visibility.of(!in.flag("invisible")),
        in.text("comment"));
  }

  private static JsonObject encodeType(SqlType type) {
    return new JsonFields()
        .put("kind", type.kind().name())
        .put("length", type.length())
        .put("scale", type.scale())
        .put("unsigned", type.unsigned())
        .put("zerofill", type.zerofill())
        .put("collation", type.collation().storedName())
        .putTexts("labels", type.labels())
        .json();
  }

  private static SqlType decodeType(JsonFields in) {
    return new SqlType(
        TypeKind.valueOf(in.text("kind")),
        in.integer("length"),
        in.integer("scale"),
        in.flag("unsigned"),
        in.flag("zerofill"),
        Collation.stored(in.text("collation")),
        in.texts("labels"));
  }

  private static JsonFields encodeIndex(IndexDefinition index) {
    return new JsonFields()
        .put("name", index.name())
        .put("tree", index.tree().value())
        .put("unique", index.unique())
        .putAll("parts", index.parts(), TableCodec::encodePart)
        .put("visible", index.visible())
        .put("comment", index.comment())
        .put("keyVersion", index.keyVersion());
  }

  private static IndexDefinition decodeIndex(JsonFields in) {
    return new IndexDefinition(
        in.text("name"),
        new TreeId(in.number("tree")),
        in.flag("unique"),
        in.all("parts", TableCodec::decodePart),
        in.flag("visible"),
        in.text("comment"),
        in.text("keyVersion"));
  }

  private static JsonFields encodePart(IndexDefinition.Part part) {
    SqlType element = part.elementType();
    return new JsonFields()
        .put("column", part.column())
        .put("prefixLength", part.prefixLength())
        .put("descending", part.descending())
        .put("elementType", element == null ? null : encodeType(element));
  }

  private static IndexDefinition.Part decodePart(JsonFields in) {
    return new IndexDefinition.Part(
        in.integer("column"),
        in.integer("prefixLength"),
        in.flag("descending"),
        in.has("elementType") ? decodeType(in.fields("elementType")) : null);
  }

  private static JsonFields encodeForeignKey(ForeignKeyDefinition key) {
    return new JsonFields()
        .put("name", key.name())
        .putTexts("columns", key.columns())
        .put("parentSchema", key.parent().schema())
        .put("parent", key.parent().name())
        .putTexts("parentColumns", key.parentColumns())
        .put("onDelete", key.onDelete().name())
        .put("onUpdate", key.onUpdate().name());
  }

  private static ForeignKeyDefinition decodeForeignKey(JsonFields in) {
    return new ForeignKeyDefinition(
        in.text("name"),
        in.texts("columns"),
        new ObjectName(in.text("parentSchema"), in.text("parent")),
        in.texts("parentColumns"),
        Constraint.ForeignKey.Action.valueOf(in.text("onDelete")),
        Constraint.ForeignKey.Action.valueOf(in.text("onUpdate")));
  }

  private static JsonFields encodeCheck(CheckDefinition check) {
    return new JsonFields()
        .put("name", check.name())
        .put("condition", SqlWriter.write(check.condition()))
        .put("enforced", check.enforced());
  }

  private static CheckDefinition decodeCheck(JsonFields in) {
    return new CheckDefinition(in.text("name"), expression(in, "condition"), in.flag("enforced"));
  }

  private static Expression expression(JsonFields in, String name) {
    return Parser.parseExpression(in.text(name), Syntax.STORED);
  }
}
