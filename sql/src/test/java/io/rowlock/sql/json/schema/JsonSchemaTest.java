package io.rowlock.sql.json.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.schema.JsonSchema.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonSchemaTest {
  private static JsonValue json(String text) {
    return JsonParser.parse(text.replace('\'', '"'));
  }

  private static Optional<Violation> validate(String schema, String document) {
    return JsonSchema.compile(json(schema)).validate(json(document));
  }

  @Test
  void aViolationNamesItsPlacesAndKeyword() {
    String schema =
        "{'id': 'urn:example:geo', 'properties': {'a': {'minimum': 1}}, 'required': ['a']}";
    assertThat(validate(schema, "{'a': 1}")).isEmpty();
    assertThat(validate(schema, "{'a': 0}"))
        .contains(new Violation("#/a", "minimum", "#/properties/a"));
    assertThat(validate(schema, "{}")).contains(new Violation("#", "required", "#"));
  }

  @Test
  void itIsDraft4WhateverItSaysAndFormatsAreNotChecked() {
    String schema =
        "{'$schema': 'urn:example:other', 'maximum': 1, 'exclusiveMaximum': true, 'format': 'date-time', 'x': 1}";
    assertThat(validate(schema, "1")).isPresent();
    assertThat(validate(schema, "'never'")).isEmpty();
  }

  @Test
  void alternativesPatternsAndEnumsAreChecked() {
    String schema =
        "{'items': {'anyOf': [{'type': 'string', 'pattern': '^a+$'}, {'enum': [1, 2.5]}]}, 'uniqueItems': true}";
    assertThat(validate(schema, "['aa', 1, 2.5]")).isEmpty();
    assertThat(validate(schema, "['ab']")).isPresent();
    assertThat(validate(schema, "[1, 1]")).isPresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'foo'",
        "{'type': 'foo'}",
        "{'required': 1}",
        "{'pattern': '('}",
        "{'$ref': '#/nothing'}"
      })
  void anInvalidSchemaIsRefused(String schema) {
    assertThatThrownBy(() -> JsonSchema.compile(json(schema)))
        .hasMessageStartingWith("JSON validation schema");
  }

  @Test
  void nothingOutsideTheSchemaIsRead(@TempDir Path folder) throws IOException {
    String reference =
        "{'$ref': '" + Files.writeString(folder.resolve("any.json"), "{}").toUri() + "'}";
    assertThatThrownBy(() -> JsonSchema.compile(json(reference)))
        .hasMessageContaining("references in JSON Schema");
    assertThatThrownBy(() -> validate("{'$ref': '#/hidden', 'hidden': " + reference + "}", "1"))
        .isInstanceOf(QueryException.class);
  }

  @Test
  void aRecursiveSchemaFollowsTheDeepestDocument() {
    String schema = "{'type': 'array', 'items': {'$ref': '#'}}";
    assertThat(validate(schema, "[".repeat(100) + "]".repeat(100))).isEmpty();
    assertThat(validate(schema, "[[1]]")).contains(new Violation("#/0/0", "type", "#"));
  }

  @Test
  void endlessAndExponentialReferencesAreStopped() {
    assertThatThrownBy(() -> validate("{'$ref': '#'}", "1")).hasMessageContaining("too complex");
    String doubling =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    "'d"
                        + i
                        + "': {'allOf': ["
                        + String.join(
                            ",",
                            Collections.nCopies(2, "{'$ref': '#/definitions/d" + (i + 1) + "'}"))
                        + "]}")
            .collect(
                Collectors.joining(
                    ",", "{'$ref': '#/definitions/d0', 'definitions': {'d40': {}, ", "}}"));
    assertThatThrownBy(() -> validate(doubling, "1")).hasMessageContaining("too complex");
  }
}
