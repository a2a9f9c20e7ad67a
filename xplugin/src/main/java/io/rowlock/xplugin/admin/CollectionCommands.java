package io.rowlock.xplugin.admin;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.query.ddl.DefinitionError;
import io.rowlock.query.ddl.DocumentCollections;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.schema.SchemaError;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One admin command about a collection. */
record CollectionCommands(Invocation invocation, AdminArguments arguments) {
  private static final String VALIDATION = "validation";

  CompletableFuture<Result> create() {
    arguments.only("schema", "name", "options");
    ObjectName name = collection(arguments.text("schema"), "name");
    AdminArguments options = arguments.object("options").only("reuse_existing", VALIDATION);
    return DocumentCollections.create(
        invocation, name, firstValidation(options), options.flag("reuse_existing", false));
  }

  CompletableFuture<Result> ensure() {
    String schema = arguments.only("schema", "name", "options").text("schema", "");
    ObjectName name =
        collection(schema.isEmpty() ? invocation.resolveSchema(null) : schema, "name");
    return DocumentCollections.create(
        invocation, name, firstValidation(arguments.object("options").only(VALIDATION)), true);
  }

  CompletableFuture<Result> drop() {
    return DocumentCollections.drop(
        invocation, collection(arguments.only("schema", "name").text("schema"), "name"));
  }

  CompletableFuture<Result> modifyOptions() {
    ObjectName name =
        collection(arguments.only("schema", "name", "options").text("schema"), "name");
    AdminArguments validation = arguments.object("options").only(VALIDATION).object(VALIDATION);
    if (validation.isEmpty()) {
      throw XError.EMPTY_ARGUMENT.error(VALIDATION);
    }
    return DocumentCollections.changeValidation(invocation, name, changeOf(validation));
  }

  AdminRows options() {
    ObjectName name =
        collection(arguments.only("schema", "name", "options").text("schema"), "name");
    for (String option : arguments.texts("options")) {
      if (!option.equals(VALIDATION)) {
        throw XError.UNKNOWN_COLLECTION_OPTION.error(option);
      }
    }
    if (!invocation.principal().canSee(GrantTarget.of(name))) {
      invocation.principal().require(Privilege.SELECT, name);
    }
    if (!(invocation.database().catalog().require(name) instanceof TableDefinition table
        && table.isCollection())) {
      throw DefinitionError.NOT_A_COLLECTION.error(name);
    }
    Validation validation =
        Objects.requireNonNullElse(table.validation(), DocumentCollections.NO_VALIDATION);
    JsonObject described =
        JsonObject.EMPTY
            .with("level", JsonValue.of(validation.strict() ? "strict" : "off"))
            .with("schema", validation.schema());
    return new AdminRows(
        List.of(AdminRows.text("Result")),
        List.<Value[]>of(
            new Value[] {Value.of(JsonObject.EMPTY.with(VALIDATION, described).text())}));
  }

  CompletableFuture<Result> createIndex() {
    arguments.only(
        "schema", "collection", "name", "unique", "type", "with_parser", "constraint", "fields");
    ObjectName name = collection(arguments.text("schema"), "collection");
    return DocumentCollections.createIndex(
            invocation, name, indexName(), arguments.flag("unique"), IndexFields.of(arguments))
        .exceptionally(
            failure -> {
              QueryException error = Failures.explain(failure);
              if (error.code() == ValueError.BAD_NULL) {
                throw XError.INDEXED_FIELD_MISSING.error();
              }
              throw error.code() == CatalogError.NO_SUCH_TABLE
                  ? XError.BAD_COLLECTION.error()
                  : error;
            });
  }

  CompletableFuture<Result> dropIndex() {
    return DocumentCollections.dropIndex(
        invocation,
        collection(arguments.only("schema", "collection", "name").text("schema"), "collection"),
        indexName());
  }

  private ObjectName collection(String schema, String nameArgument) {
    String name = arguments.text(nameArgument);
    if (schema.isEmpty() || name.isEmpty()) {
      throw schema.isEmpty() ? XError.BAD_SCHEMA.error() : XError.BAD_COLLECTION.error();
    }
    return new ObjectName(schema, name);
  }

  private String indexName() {
    String name = arguments.text("name");
    if (name.isEmpty()) {
      throw arguments.invalid("name");
    }
    return name;
  }

  private static @Nullable Validation firstValidation(AdminArguments options) {
    AdminArguments validation = options.object(VALIDATION);
    return validation.isEmpty()
        ? null
        : changeOf(validation).apply(DocumentCollections.NO_VALIDATION);
  }

  /** A level alone keeps the schema, and a schema alone is enforced. */
  private static UnaryOperator<Validation> changeOf(AdminArguments validation) {
    String level = validation.only("schema", "level").text("level", "strict");
    boolean strict = level.equalsIgnoreCase("strict");
    if (!strict && !level.equalsIgnoreCase("off")) {
      throw validation.invalid("level");
    }
    JsonValue schema = validation.has("schema") ? schemaOf(validation.value("schema")) : null;
    return old -> new Validation(schema == null ? old.schema() : schema, strict);
  }

  /** Some clients send the schema as an object, and some as its text. */
  private static JsonValue schemaOf(JsonValue argument) {
    try {
      return argument instanceof JsonValue.Text text ? JsonParser.parse(text.value()) : argument;
    } catch (QueryException notJson) {
      throw SchemaError.UNUSABLE.error(notJson.getMessage());
    }
  }
}
