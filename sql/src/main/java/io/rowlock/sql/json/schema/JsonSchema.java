package io.rowlock.sql.json.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.FailFastAssertionException;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.AnnotationKeyword;
import com.networknt.schema.path.NodePath;
import com.networknt.schema.regex.RegularExpression;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.pattern.Regex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * A compiled schema. It is draft 4 whatever its {@code $schema} says, {@code format} is not
 * checked, and it may refer only to its own parts: nothing is ever fetched. Any thread may use it.
 */
public final class JsonSchema {
  /** The first requirement that a document fails. Locations are written like {@code #/a/0}. */
  public record Violation(String documentLocation, String keyword, String schemaLocation) {
    /** MySQL's sentence, without a full stop. */
    public String reason() {
      return "The JSON document location '"
          + documentLocation
          + "' failed requirement '"
          + keyword
          + "' at JSON Schema location '"
          + schemaLocation
          + "'";
    }
  }

  private static final int BYTES_PER_WORK = 256;

  private static final Dialect DRAFT_4 =
      Dialect.builder(Dialects.getDraft4())
          .formats(Map::clear)
          .unknownKeywordFactory((name, context) -> new AnnotationKeyword(name))
          .build();

  private static final SchemaRegistryConfig CONFIG =
      SchemaRegistryConfig.builder()
          .regularExpressionFactory(JsonSchema::regex)
          .formatAssertionsEnabled(false)
          .preloadSchema(false)
          .build();

  /** Draft 4's own schema, which the library carries. */
  private static final Schema META_SCHEMA =
      SchemaRegistry.withDefaultDialect(DRAFT_4, registry -> registry.schemaRegistryConfig(CONFIG))
          .getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_4.getDialectId()));

  private final Schema schema;

  /**
   * The length of its patterns, to which their cost for each byte of a document is proportional.
   */
  private final long patternLength;

  private JsonSchema(Schema schema, long patternLength) {
    this.schema = schema;
    this.patternLength = patternLength;
  }

  /** Fails with 5182 if it is no valid draft 4 schema, and with 1235 if it refers to another. */
  public static JsonSchema compile(JsonValue source) {
    Optional<Violation> fault = firstViolation(META_SCHEMA, source, work -> {});
    if (fault.isPresent()) {
      throw SchemaError.NOT_DRAFT_4.error(
          fault.get().documentLocation(), fault.get().keyword(), fault.get().schemaLocation());
    }
    JsonNode root = JacksonTrees.of(source);
    long patternLength = inspect(root, root);
    SchemaRegistry registry =
        SchemaRegistry.builder()
            .defaultDialectId(DRAFT_4.getId())
            .dialectRegistry((id, owner) -> DRAFT_4)
            .schemaLoader(loader -> loader.block(iri -> true))
            .schemaRegistryConfig(CONFIG)
            .build();
    try {
      return new JsonSchema(registry.getSchema(root), patternLength);
    } catch (SchemaException unusable) {
      throw SchemaError.UNUSABLE.error(String.valueOf(unusable.getMessage()));
    }
  }

  public Optional<Violation> validate(JsonValue document) {
    return validate(document, work -> {});
  }

  /** Reports its work to a consumer that may throw. */
  public Optional<Violation> validate(JsonValue document, LongConsumer work) {
    work.accept(document.weight() * (1 + patternLength) / BYTES_PER_WORK);
    return firstViolation(schema, document, work);
  }

  private static Optional<Violation> firstViolation(
      Schema schema, JsonValue document, LongConsumer work) {
    JsonNode node = JacksonTrees.of(document);
    BoundedRun run = new BoundedRun(document, work);
    try {
      schema.validate(run, node);
      return run.getErrors().stream().findFirst().map(JsonSchema::violation);
    } catch (FailFastAssertionException failed) {
      return Optional.of(violation(failed.getError()));
    } catch (SchemaException unusable) {
      throw SchemaError.UNUSABLE.error(String.valueOf(unusable.getMessage()));
    }
  }

  private static Violation violation(com.networknt.schema.Error error) {
    NodePath owner = error.getSchemaLocation().getFragment().getParent();
    return new Violation(
        "#" + error.getInstanceLocation(), error.getKeyword(), "#" + (owner == null ? "" : owner));
  }

  /**
   * Checks references and patterns now, not when a document first reaches them. Gives the patterns'
   * length.
   */
  private static long inspect(JsonNode node, JsonNode root) {
    if (node.path("$ref").isTextual()) {
      checkReference(node.path("$ref").textValue(), root);
    }
    List<String> patterns = new ArrayList<>();
    node.path("patternProperties").fieldNames().forEachRemaining(patterns::add);
    if (node.path("pattern").isTextual()) {
      patterns.add(node.path("pattern").textValue());
    }
    long length = 0;
    for (String pattern : patterns) {
      regex(pattern);
      length += pattern.length();
    }
    for (JsonNode part : subschemas(node)) {
      length += inspect(part, root);
    }
    return length;
  }

  private static List<JsonNode> subschemas(JsonNode node) {
    List<JsonNode> parts = new ArrayList<>();
    for (String keyword :
        List.of(
            "properties",
            "patternProperties",
            "definitions",
            "dependencies",
            "allOf",
            "anyOf",
            "oneOf")) {
      node.path(keyword).forEach(parts::add);
    }
    for (String keyword : List.of("items", "additionalItems", "additionalProperties", "not")) {
      JsonNode part = node.path(keyword);
      if (part.isObject()) {
        parts.add(part);
      } else {
        part.forEach(parts::add);
      }
    }
    return parts;
  }

  private static void checkReference(String reference, JsonNode root) {
    if (!reference.startsWith("#")) {
      throw GeneralError.NOT_SUPPORTED.error("references in JSON Schema");
    }
    boolean plainPointer = reference.startsWith("#/") && !reference.contains("%");
    if (plainPointer && !root.at(reference.substring(1)).isObject()) {
      throw SchemaError.UNUSABLE.error("there is no schema at " + reference);
    }
  }

  private static RegularExpression regex(String pattern) {
    try {
      Regex regex =
          Regex.compile(
              pattern, Set.of(Regex.Flag.ASCII, Regex.Flag.UNIX_LINES, Regex.Flag.FLAT_CLASSES));
      return text -> regex.matcher(text, work -> {}, bytes -> {}).find();
    } catch (QueryException invalid) {
      throw SchemaError.UNUSABLE.error(invalid.getMessage());
    }
  }
}
