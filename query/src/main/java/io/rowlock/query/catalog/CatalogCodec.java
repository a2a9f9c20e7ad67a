package io.rowlock.query.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The rows of the catalog's tree.
 *
 * <p>A key is {@code s} and a schema's name, or {@code r} (table or view) or {@code p} (procedure,
 * in lower case) with the schema's name, a zero byte and the object's name, all in UTF-8. A value
 * is a JSON object whose {@code kind} says what it defines. Expressions and queries are SQL text,
 * and constants of enums stand by name, so those names are part of the format.
 */
final class CatalogCodec {
  /** What the keys of each kind start with. */
  static final byte[] RELATIONS = {'r'};

  static final byte[] PROCEDURES = {'p'};

  private CatalogCodec() {}

  static byte[] schemaKey(String schema) {
    return ("s" + schema).getBytes(UTF_8);
  }

  static byte[] relationKey(ObjectName name) {
    return ("r" + name.schema() + '\0' + name.name()).getBytes(UTF_8);
  }

  static byte[] procedureKey(ObjectName name) {
    return ("p" + name.schema() + '\0' + name.name().toLowerCase(Locale.ROOT)).getBytes(UTF_8);
  }

  static byte[] keyOf(CatalogEntry entry) {
    if (entry instanceof SchemaDefinition schema) {
      return schemaKey(schema.name());
    }
    return entry instanceof Relation relation
        ? relationKey(relation.name())
        : procedureKey(((ProcedureDefinition) entry).name());
  }

  static byte[] encode(CatalogEntry entry) {
    JsonFields fields;
    if (entry instanceof SchemaDefinition schema) {
      fields =
          new JsonFields()
              .put("kind", "schema")
              .put("name", schema.name())
              .put("collation", schema.collation().storedName());
    } else if (entry instanceof TableDefinition table) {
      fields = TableCodec.encode(table).put("kind", "table");
    } else if (entry instanceof ViewDefinition view) {
      fields = encodeView(view).put("kind", "view");
    } else {
      ProcedureDefinition procedure = (ProcedureDefinition) entry;
      fields =
          owned(procedure.name(), procedure.definer())
              .put("kind", "procedure")
              .put("source", procedure.source())
              .put("sqlMode", procedure.sqlMode())
              .putTexts(
                  "syntax",
                  procedure.syntax().features().stream().sorted().map(Enum::name).toList())
              .put("characterSet", procedure.syntax().characterSet().sqlName());
    }
    return fields.json().utf8();
  }

  static CatalogEntry decode(byte[] value) {
    JsonFields in = new JsonFields(JsonParser.parse(new String(value, UTF_8)));
    return switch (in.text("kind")) {
      case "schema" ->
          new SchemaDefinition(in.text("name"), Collation.stored(in.text("collation")));
      case "table" -> TableCodec.decode(in);
      case "view" -> decodeView(in);
      case "procedure" ->
          new ProcedureDefinition(
              nameIn(in),
              definerIn(in),
              in.text("source"),
              syntaxIn(in),
              in.has("sqlMode") ? in.text("sqlMode") : null);
      default ->
          throw new IllegalStateException("The catalog has an entry of kind " + in.text("kind"));
    };
  }

  private static JsonFields encodeView(ViewDefinition view) {
    return owned(view.name(), view.definer())
        .putTexts("columns", view.columns())
        .putTexts("sourceColumns", view.sourceColumns())
        .put("query", SqlWriter.write(view.query()))
        .put("defaultSchema", view.defaultSchema())
        .put("algorithm", view.algorithm().name())
        .put("security", view.security().name())
        .put("checkOption", view.checkOption().name());
  }

  private static ViewDefinition decodeView(JsonFields in) {
    return new ViewDefinition(
        nameIn(in),
        in.texts("columns"),
        in.texts("sourceColumns"),
        Parser.parseQuery(in.text("query"), Syntax.STORED),
        in.text("defaultSchema"),
        Definition.CreateView.Algorithm.valueOf(in.text("algorithm")),
        definerIn(in),
        Definition.Security.valueOf(in.text("security")),
        Definition.CreateView.CheckOption.valueOf(in.text("checkOption")));
  }

  private static JsonFields owned(ObjectName name, AccountName definer) {
    return new JsonFields()
        .put("schema", name.schema())
        .put("name", name.name())
        .put("user", definer.user())
        .put("host", definer.host());
  }

  /** Procedures of format 1 have none. */
  private static Syntax syntaxIn(JsonFields in) {
    return in.has("syntax")
        ? new Syntax(
            in.texts("syntax").stream().map(Syntax.Feature::valueOf).collect(Collectors.toSet()),
            CharacterSet.named(in.text("characterSet")))
        : Syntax.STORED;
  }

  private static ObjectName nameIn(JsonFields in) {
    return new ObjectName(in.text("schema"), in.text("name"));
  }

  private static AccountName definerIn(JsonFields in) {
    return new AccountName(in.text("user"), in.text("host"));
  }
}
