package io.rowlock.query.ddl;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.schema.JsonSchema;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * DDL for collections. A collection is a table with the JSON column {@code doc} and the primary key
 * {@code _id}, which is generated from the document.
 */
public final class DocumentCollections {
  /** What a collection is validated against if nothing else was given. */
  public static final Validation NO_VALIDATION =
      new Validation(JsonObject.EMPTY.with("type", JsonValue.of("object")), false);

  private static final int MAX_ID_BYTES = 32;

  /**
   * A path that an index has.
   *
   * @param prefixLength of a TEXT or BLOB type, or 0
   * @param required whether a document without it is refused, with 1048
   * @param array whether each element of the array at the path is indexed
   */
  public record Field(
      JsonPath path, SqlType type, int prefixLength, boolean required, boolean array) {}

  private DocumentCollections() {}

  /**
   * @param reuse whether a collection of this name may exist already
   */
  public static CompletableFuture<Result> create(
      Invocation invocation, ObjectName name, @Nullable Validation validation, boolean reuse) {
    return Definitions.run(
        invocation,
        change -> {
          change.require(Privilege.CREATE, name);
          Identifiers.check(name.name(), DefinitionError.BAD_TABLE_NAME);
          check(validation);
          if (reuse && change.find(name) != null) {
            requireCollection(change, name);
            return;
          }
          change.createTable(
              name,
              draft -> {
                draft.addColumn(ColumnDefinition.of(TableDefinition.DOCUMENT, SqlType.JSON, true));
                draft.addColumn(
                    ColumnDefinition.of(
                            TableDefinition.DOCUMENT_ID, SqlType.varbinary(MAX_ID_BYTES), false)
                        .generatedAs(unquoted(extract(JsonPath.parse("$._id"))), true));
                draft.addKey(
                    new Constraint.Key(
                        null,
                        Constraint.Key.Kind.PRIMARY,
                        List.of(
                            new Constraint.KeyPart.OfColumn(
                                TableDefinition.DOCUMENT_ID, 0, false))));
                draft.setValidation(validation);
              });
        });
  }

  /** Fails with 1051 if there is none. */
  public static CompletableFuture<Result> drop(Invocation invocation, ObjectName name) {
    Identifiers.check(name.name(), DefinitionError.BAD_TABLE_NAME);
    return Definitions.run(
        invocation,
        new Definition.DropTables(List.of(QualifiedName.of(name.schema(), name.name())), false));
  }

  /**
   * The documents must pass the new validation.
   *
   * @param update is given the present one
   */
  public static CompletableFuture<Result> changeValidation(
      Invocation invocation, ObjectName name, UnaryOperator<Validation> update) {
    return Definitions.run(
        invocation,
        change -> {
          check(update.apply(NO_VALIDATION));
          alter(
              change,
              name,
              Privilege.ALTER,
              draft ->
                  draft.setValidation(
                      update.apply(Objects.requireNonNullElse(draft.validation, NO_VALIDATION))));
        });
  }

  public static CompletableFuture<Result> createIndex(
      Invocation invocation, ObjectName name, String index, boolean unique, List<Field> fields) {
    return alter(
        invocation,
        name,
        Privilege.INDEX,
        draft -> {
          List<Constraint.KeyPart> parts = new ArrayList<>();
          for (Field field : fields) {
            parts.add(
                new Constraint.KeyPart.OfColumn(
                    addColumnsFor(field, draft), field.array() ? 0 : field.prefixLength(), false));
          }
          draft.addKey(
              new Constraint.Key(
                  index, unique ? Constraint.Key.Kind.UNIQUE : Constraint.Key.Kind.INDEX, parts));
          List<DraftKey.Part> added = requireNonNull(draft.key(index)).parts;
          for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).array()) {
              added.set(
                  i,
                  new DraftKey.Part(
                      added.get(i).column(),
                      fields.get(i).prefixLength(),
                      false,
                      fields.get(i).type()));
            }
          }
        });
  }

  /** Fails with 1091 if there is none. */
  public static CompletableFuture<Result> dropIndex(
      Invocation invocation, ObjectName name, String index) {
    return alter(invocation, name, Privilege.INDEX, draft -> draft.dropKey(index));
  }

  /**
   * Adds the hidden column that the key is on, and returns its name. A string is keyed as text, so
   * that a unique index ignores case. Anything else is keyed as JSON, which makes the index agree
   * exactly with how paths compare and sort; a second column then holds the value to its type.
   */
  private static String addColumnsFor(Field field, TableDraft draft) {
    String name = draft.newHelperName() + ColumnDefinition.PATH_SUFFIX;
    Expression value = extract(field.path().requireSingular());
    SqlType type = field.type();
    boolean asText = type.kind().isString() && !field.array();
    if (type.kind().isLob() && field.prefixLength() == 0) {
      throw DefinitionError.PREFIX_NEEDED.error(field.path());
    }
    draft.addColumn(
        ColumnDefinition.of(name, asText ? type : SqlType.JSON, !field.required())
            .generatedAs(asText ? unquoted(value) : value, false)
            .asHidden());
    if (!asText && !field.array()) {
      Expression typed =
          type.kind().isNumeric() ? Expression.column(name) : unquoted(Expression.column(name));
      draft.addColumn(
          ColumnDefinition.of(name + "$" + type.kind().name().toLowerCase(Locale.ROOT), type, true)
              .generatedAs(typed, false)
              .asHidden());
    }
    return name;
  }

  private static CompletableFuture<Result> alter(
      Invocation invocation, ObjectName name, Privilege privilege, Consumer<TableDraft> alter) {
    return Definitions.run(invocation, change -> alter(change, name, privilege, alter));
  }

  private static void alter(
      SchemaChange change, ObjectName name, Privilege privilege, Consumer<TableDraft> alter) {
    change.require(privilege, name);
    change.lockTable(name);
    requireCollection(change, name);
    change.alterTable(name, alter);
  }

  private static void requireCollection(SchemaChange change, ObjectName name) {
    if (!(change.find(name) instanceof TableDefinition table && table.isCollection())) {
      throw DefinitionError.NOT_A_COLLECTION.error(name);
    }
  }

  /** Even one that is not enforced must be a schema. */
  private static void check(@Nullable Validation validation) {
    if (validation != null && !validation.schema().equals(NO_VALIDATION.schema())) {
      var unused = JsonSchema.compile(validation.schema());
    }
  }

  private static Expression extract(JsonPath path) {
    Value text = Value.of(path.toString());
    return Expression.call(
        "json_extract",
        Expression.column(TableDefinition.DOCUMENT),
        new Expression.Literal(text, SqlType.of(text)));
  }

  private static Expression unquoted(Expression json) {
    return Expression.call("json_unquote", json);
  }
}
