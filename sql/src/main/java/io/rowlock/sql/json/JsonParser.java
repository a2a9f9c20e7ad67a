package io.rowlock.sql.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.rowlock.sql.error.MemoryError;
import io.rowlock.sql.error.QueryException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads JSON text into a tree, with MySQL's errors. */
public final class JsonParser {
  /** Words the error for text that is not JSON, which depends on where the text came from. */
  @FunctionalInterface
  public interface Problem {
    QueryException about(String reason, long position);

    static Problem inColumn(String column) {
      return (reason, position) -> JsonError.INVALID_TEXT.error(reason, position, column);
    }

    static Problem inArgument(int number, String function) {
      return (reason, position) ->
          JsonError.INVALID_ARGUMENT_TEXT.error(number, function, reason, position);
    }
  }

  /**
   * A value that took two bytes as text takes at least 32 in a tree, which may have two thirds of
   * the heap.
   */
  private static final int HEAP_BYTES_PER_VALUE = 48;

  /** How many values an array or an object counts as. */
  private static final int CONTAINER_VALUES = 3;

  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

  private static final int MAX_NAME_LENGTH = 50_000;

  /** Reading a number takes time quadratic in its digits. */
  private static final int MAX_NUMBER_DIGITS = 1000;

  private static final String INVALID_VALUE = "Invalid value.";
  private static final String TRAILING_TEXT =
      "The document root must not be followed by other values.";

  /**
   * Jackson's wording, and MySQL's for the same mistake if it has one. The first that fits is used.
   */
  private static final List<Map.Entry<String, String>> REASONS =
      List.of(
          Map.entry("to start field name", "Missing a name for object member."),
          Map.entry("expecting a colon", "Missing a colon after a name of object member."),
          Map.entry("separate Object entries", "Missing a comma or '}' after an object member."),
          Map.entry("close marker for Object", "Missing a comma or '}' after an object member."),
          Map.entry("separate Array entries", "Missing a comma or ']' after an array element."),
          Map.entry("close marker for Array", "Missing a comma or ']' after an array element."),
          Map.entry("closing quote", "Missing a closing quotation mark in string."),
          Map.entry("hex-digit", "Incorrect hex digit after \\u escape in string."),
          Map.entry("character escape", "Invalid escape character in string."),
          Map.entry("Illegal unquoted character", "Invalid encoding in string."),
          Map.entry("Name length", "A name has more than " + MAX_NAME_LENGTH + " characters."),
          Map.entry(
              "Number value length", "A number has more than " + MAX_NUMBER_DIGITS + " digits."));

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength((int) JsonValue.MAX_WEIGHT)
                  .maxNameLength(MAX_NAME_LENGTH)
                  .maxNumberLength(MAX_NUMBER_DIGITS)
                  .build())
          .build();

  private final com.fasterxml.jackson.core.JsonParser tokens;
  private final Problem problem;
  private long valuesLeft;

  private JsonParser(
      com.fasterxml.jackson.core.JsonParser tokens, Problem problem, long heapBytes) {
    this.tokens = tokens;
    this.problem = problem;
    this.valuesLeft = heapBytes / HEAP_BYTES_PER_VALUE;
  }

  /** Parses text that is meant for a collection's {@code doc} column. */
  public static JsonValue parse(String text) {
    return parse(text, Problem.inColumn("doc"));
  }

  /** Parses UTF-8 that is meant for a collection's {@code doc} column. */
  public static JsonValue parse(byte[] utf8) {
    String text = Utf8.decode(utf8);
    if (text == null) {
      throw Problem.inColumn("doc").about("Invalid encoding in string.", 0);
    }
    return parse(text);
  }

  public static JsonValue parse(String text, Problem problem) {
    return parse(text, problem, HEAP_BYTES);
  }

  static JsonValue parse(String text, Problem problem, long heapBytes) {
    try (var tokens = FACTORY.createParser(text)) {
      return new JsonParser(tokens, problem, heapBytes).document(text);
    } catch (JsonProcessingException malformed) {
      long position = malformed.getLocation() == null ? 0 : malformed.getLocation().getCharOffset();
      throw problem.about(
          reason(String.valueOf(malformed.getOriginalMessage())),
          Math.min(position, text.length()));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /**
   * How many values an array or an object in UTF-8 has at all depths, without building them. It
   * stops at the first mistake, and gives 0 for any other text.
   */
  public static int countValues(byte[] utf8, int offset, int length) {
    int first = offset;
    while (first < offset + length && " \t\r\n".indexOf(utf8[first]) >= 0) {
      first++;
    }
    if (first == offset + length || (utf8[first] != '{' && utf8[first] != '[')) {
      return 0;
    }
    int count = 0;
    try (var tokens = FACTORY.createParser(utf8, offset, length)) {
      for (JsonToken token = tokens.nextToken(); token != null; token = tokens.nextToken()) {
        count += token.isScalarValue() || token.isStructStart() ? 1 : 0;
      }
      return count;
    } catch (IOException malformed) {
      return count;
    }
  }

  private static String reason(String jacksonMessage) {
    return REASONS.stream()
        .filter(reason -> jacksonMessage.contains(reason.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(INVALID_VALUE);
  }

  private JsonValue document(String text) throws IOException {
    JsonToken first = tokens.nextToken();
    if (first == null) {
      throw problem.about("The document is empty.", text.length());
    }
    JsonValue root = value(first, 1);
    for (long at = tokens.currentLocation().getCharOffset(); at < text.length(); at++) {
      if (" \t\r\n".indexOf(text.charAt((int) at)) < 0) {
        throw problem.about(TRAILING_TEXT, at);
      }
    }
    return root;
  }

  private JsonValue value(JsonToken token, int depth) throws IOException {
    valuesLeft -= token.isStructStart() ? CONTAINER_VALUES : 1;
    if (valuesLeft < 0) {
      throw MemoryError.NO_ROOM.error("a JSON document has more values than the heap can hold");
    }
    return switch (token) {
      case START_OBJECT -> object(depth);
      case START_ARRAY -> array(depth);
      case VALUE_STRING -> JsonValue.of(string());
      case VALUE_NUMBER_INT -> integer();
      case VALUE_NUMBER_FLOAT -> real();
      case VALUE_TRUE -> JsonValue.TRUE;
      case VALUE_FALSE -> JsonValue.FALSE;
      case VALUE_NULL -> JsonValue.NULL;
      default -> throw failure(INVALID_VALUE);
    };
  }

  private JsonValue object(int depth) throws IOException {
    JsonArray.checkLimits(depth, 0);
    JsonObject.Builder members = JsonObject.builder();
    while (tokens.nextToken() != JsonToken.END_OBJECT) {
      members.put(string(), value(tokens.nextToken(), depth + 1));
    }
    return members.build();
  }

  private JsonValue array(int depth) throws IOException {
    List<JsonValue> elements = new ArrayList<>();
    long weight = 0;
    JsonArray.checkLimits(depth, weight);
    for (JsonToken token = tokens.nextToken();
        token != JsonToken.END_ARRAY;
        token = tokens.nextToken()) {
      JsonValue element = value(token, depth + 1);
      weight += element.weight() + 1;
      JsonArray.checkLimits(depth, weight);
      elements.add(element);
    }
    return JsonArray.of(elements);
  }

  private String string() throws IOException {
    String text = tokens.getText();
    if (!Utf8.isWellFormed(text)) {
      throw failure("The surrogate pair in string is invalid.");
    }
    return text;
  }

  private JsonValue integer() throws IOException {
    if (tokens.getNumberType() != com.fasterxml.jackson.core.JsonParser.NumberType.BIG_INTEGER) {
      return JsonValue.of(tokens.getLongValue());
    }
    BigInteger big = tokens.getBigIntegerValue();
    return big.signum() > 0 && big.bitLength() <= Long.SIZE
        ? JsonValue.ofUnsigned(big.longValue())
        : real();
  }

  private JsonValue real() throws IOException {
    double value = tokens.getDoubleValue();
    if (Double.isInfinite(value)) {
      throw failure("Number too big to be stored in double.");
    }
    return JsonValue.of(value);
  }

  private QueryException failure(String reason) {
    return problem.about(reason, tokens.currentTokenLocation().getCharOffset());
  }
}
