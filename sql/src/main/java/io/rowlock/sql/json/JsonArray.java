package io.rowlock.sql.json;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable JSON array. */
public final class JsonArray implements JsonValue {

  private final List<JsonValue> elements;
  private final int nesting;
  private final int parts;
  private final long weight;

  private JsonArray(List<JsonValue> elements) {
    int deepest = 0;
    long sum = 2;
    int count = 1;
    for (JsonValue element : elements) {
      count += element.parts();
      deepest = Math.max(deepest, element.nesting());
      sum += element.weight() + 1;
    }
    this.elements = elements;
    nesting = deepest + 1;
    parts = count;
    weight = sum;
    checkLimits(nesting, weight);
  }

  public static JsonArray of(List<? extends JsonValue> elements) {
    return new JsonArray(List.copyOf(elements));
  }

  /** The value itself if it is an array, else an array that holds just the value. */
  public static JsonArray wrap(JsonValue value) {
    return value instanceof JsonArray array ? array : of(List.of(value));
  }

  static void checkLimits(int nesting, long weight) {
    if (nesting > MAX_DEPTH) {
      throw JsonError.TOO_DEEP.error();
    }
    if (weight > MAX_WEIGHT) {
      throw JsonError.TOO_LARGE.error(MAX_WEIGHT);
    }
  }

  public List<JsonValue> elements() {
    return elements;
  }

  public int size() {
    return elements.size();
  }

  public JsonValue get(int index) {
    return elements.get(index);
  }

  public JsonArray with(int index, JsonValue value) {
    List<JsonValue> copy = new ArrayList<>(elements);
    copy.set(index, value);
    return of(copy);
  }

  public JsonArray inserting(int index, JsonValue value) {
    List<JsonValue> copy = new ArrayList<>(elements);
    copy.add(index, value);
    return of(copy);
  }

  public JsonArray without(int index) {
    List<JsonValue> copy = new ArrayList<>(elements);
    copy.remove(index);
    return of(copy);
  }

  @Override
  public String typeName() {
    return "ARRAY";
  }

  @Override
  public int nesting() {
    return nesting;
  }

  @Override
  public int parts() {
    return parts;
  }

  @Override
  public long weight() {
    return weight;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JsonArray array && elements.equals(array.elements);
  }

  @Override
  public int hashCode() {
    return elements.hashCode();
  }

  @Override
  public String toString() {
    return text();
  }
}
