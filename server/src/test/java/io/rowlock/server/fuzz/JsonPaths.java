package io.rowlock.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonEdits;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import java.util.List;
import java.util.stream.Stream;

/** A JSON path: parsed, printed, parsed again, and followed into a document. */
final class JsonPaths implements Target {
  private static final JsonValue DOCUMENT =
      JsonParser.parse("{\"a\": [1, {\"b\": [[], null]}], \"\": {\"a\": 2}}");

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "$",
            "$.a[1].b",
            "$.\"a\\u00e9\\n\".*",
            "$**.a[*]",
            "$.a[last - 1 to last]",
            " $ [0 to 3]")
        .map(path -> path.getBytes(UTF_8))
        .toList();
  }

  @Override
  public void read(byte[] input) {
    JsonPath path;
    try {
      path = JsonPath.parse(new String(input, UTF_8));
    } catch (QueryException refusal) {
      Target.require(refusal.code().kind() != ErrorKind.BUG, "A refusal names its cause");
      return;
    }
    try {
      Target.require(JsonPath.parse(path.toString()).equals(path), "A printed path reads back");
    } catch (QueryException refusal) {
      throw new AssertionError("Cannot read back " + path, refusal);
    }
    JsonValue found = path.extract(DOCUMENT);
    Target.require(
        (found == null) == path.matches(DOCUMENT).isEmpty(), "Both ways to follow a path agree");
    if (path.isSingular()) {
      JsonEdits.set(DOCUMENT, path, JsonValue.NULL);
    }
  }
}
