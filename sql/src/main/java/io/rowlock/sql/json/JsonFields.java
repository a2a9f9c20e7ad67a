package io.rowlock.sql.json;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON object that the server stores, built or read field by field. A null is left out. */
public final class JsonFields {
  private JsonObject object;

  public JsonFields() {
    this(JsonObject.EMPTY);
  }

  public JsonFields(JsonValue object) {
    this.object = (JsonObject) object;
  }

  public JsonObject json() {
    return object;
  }

  public JsonFields put(String name, @Nullable JsonValue value) {
    if (value != null) {
      object = object.with(name, value);
    }
    return this;
  }

  public JsonFields put(String name, @Nullable String value) {
    return value == null ? this : put(name, JsonValue.of(value));
  }

  public JsonFields put(String name, long value) {
    return put(name, JsonValue.of(value));
  }

  public JsonFields put(String name, boolean value) {
    return put(name, JsonValue.of(value));
  }

  public JsonFields putTexts(String name, List<String> texts) {
    return put(name, JsonArray.of(texts.stream().map(JsonValue::of).toList()));
  }

  public <T> JsonFields putAll(String name, List<T> items, Function<T, JsonFields> encode) {
    return put(name, JsonArray.of(items.stream().map(item -> encode.apply(item).json()).toList()));
  }

  public boolean has(String name) {
    return object.get(name) != null;
  }

  public JsonValue get(String name) {
    return requireNonNull(object.get(name), name);
  }

  public JsonFields fields(String name) {
    return new JsonFields(get(name));
  }

  public String text(String name) {
    return get(name).unquoted();
  }

  public long number(String name) {
    return ((JsonValue.Numeric) get(name)).decimal().longValueExact();
  }

  public int integer(String name) {
    return Math.toIntExact(number(name));
  }

  public boolean flag(String name) {
    return JsonValue.TRUE.equals(object.get(name));
  }

  public List<String> texts(String name) {
    return ((JsonArray) get(name)).elements().stream().map(JsonValue::unquoted).toList();
  }

  public <T> List<T> all(String name, Function<JsonFields, T> decode) {
    return ((JsonArray) get(name)).elements().stream().map(JsonFields::new).map(decode).toList();
  }
}
