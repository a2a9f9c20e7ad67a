package io.rowlock.sql.json;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON object. Members are ordered as in MySQL: by the name's length, then its bytes.
 */
public final class JsonObject implements JsonValue {
  public static final JsonObject EMPTY = new JsonObject(new String[0], new JsonValue[0]);

  /** Up to this many members, a scan beats a binary search, which must measure each name. */
  private static final int SCAN_LIMIT = 16;

  private final String[] names;
  private final JsonValue[] values;
  private final int nesting;
  private final int parts;
  private final long weight;

  private JsonObject(String[] names, JsonValue[] values) {
    int deepest = 0;
    long sum = 2;
    int count = 1;
    for (int i = 0; i < names.length; i++) {
      count += 1 + values[i].parts();
      deepest = Math.max(deepest, values[i].nesting());
      sum += names[i].length() + values[i].weight() + 4;
    }
    this.names = names;
    this.values = values;
    nesting = deepest + 1;
    parts = count;
    weight = sum;
    JsonArray.checkLimits(nesting, weight);
  }

  /**
   * Takes over the arrays, which must be in member order already, as those of a stored object are.
   */
  public static JsonObject ofOrdered(String[] names, JsonValue[] values) {
    return new JsonObject(names, values);
  }

  public static Builder builder() {
    return new Builder();
  }

  public int size() {
    return names.length;
  }

  public String name(int index) {
    return names[index];
  }

  public JsonValue value(int index) {
    return values[index];
  }

  public @Nullable JsonValue get(String name) {
    if (names.length <= SCAN_LIMIT) {
      for (int i = 0; i < names.length; i++) {
        if (names[i].equals(name)) {
          return values[i];
        }
      }
      return null;
    }
    int index = search(name);
    return index < 0 ? null : values[index];
  }

  /** This object with the member added or replaced. */
  public JsonObject with(String name, JsonValue value) {
    int index = search(name);
    if (index >= 0) {
      JsonValue[] replaced = values.clone();
      replaced[index] = value;
      return new JsonObject(names, replaced);
    }
    return new JsonObject(inserted(names, -index - 1, name), inserted(values, -index - 1, value));
  }

  public JsonObject without(String name) {
    int index = search(name);
    return index < 0 ? this : new JsonObject(removed(names, index), removed(values, index));
  }

  private int search(String name) {
    return Arrays.binarySearch(names, name, JsonObject::compareNames);
  }

  private static int compareNames(String left, String right) {
    int byLength = Long.compare(Utf8.length(left), Utf8.length(right));
    return byLength != 0 ? byLength : Utf8.compare(left, right);
  }

  private static <T> T[] inserted(T[] items, int index, T item) {
    T[] copy = Arrays.copyOf(items, items.length + 1);
    System.arraycopy(items, index, copy, index + 1, items.length - index);
    copy[index] = item;
    return copy;
  }

  private static <T> T[] removed(T[] items, int index) {
    T[] copy = Arrays.copyOf(items, items.length - 1);
    System.arraycopy(items, index + 1, copy, index, copy.length - index);
    return copy;
  }

  @Override
  public String typeName() {
    return "OBJECT";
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
    return other instanceof JsonObject object
        && Arrays.equals(names, object.names)
        && Arrays.equals(values, object.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(names) + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return text();
  }

  /** Collects members in any order. Of two with the same name, the later one stays. */
  public static final class Builder {
    private final TreeMap<String, JsonValue> members = new TreeMap<>(JsonObject::compareNames);
    private long weight;
    private long heapBytes;

    private Builder() {}

    public Builder put(String name, JsonValue value) {
      JsonValue replaced = members.put(name, value);
      weight += value.weight() + (replaced == null ? name.length() : -replaced.weight());
      heapBytes +=
          value.heapBytes()
              + (replaced == null ? JsonValue.of(name).heapBytes() : -replaced.heapBytes());
      JsonArray.checkLimits(value.nesting(), weight);
      return this;
    }

    public long heapBytes() {
      return heapBytes;
    }

    public JsonObject build() {
      String[] names = new String[members.size()];
      JsonValue[] values = new JsonValue[names.length];
      int index = 0;
      for (Map.Entry<String, JsonValue> member : members.entrySet()) {
        names[index] = member.getKey();
        values[index++] = member.getValue();
      }
      return new JsonObject(names, values);
    }
  }
}
