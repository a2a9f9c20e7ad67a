package io.rowlock.sql.json;

import java.util.ArrayList;
import java.util.List;

/** The two ways to merge documents. */
public final class JsonMerge {
  private JsonMerge() {}

  /** RFC 7396: members of the patch replace those of the target, and null removes. */
  public static JsonValue patch(JsonValue target, JsonValue patch) {
    if (!(patch instanceof JsonObject changes)) {
      return patch;
    }
    JsonObject base = target instanceof JsonObject object ? object : JsonObject.EMPTY;
    JsonObject.Builder merged = membersOnlyIn(base, changes);
    for (int i = 0; i < changes.size(); i++) {
      if (!(changes.value(i) instanceof JsonValue.Null)) {
        JsonValue old = base.get(changes.name(i));
        merged.put(changes.name(i), patch(old == null ? JsonValue.NULL : old, changes.value(i)));
      }
    }
    return merged.build();
  }

  /** Keeps everything: objects are united, and anything else is joined as arrays. */
  public static JsonValue preserve(JsonValue left, JsonValue right) {
    if (left instanceof JsonObject first && right instanceof JsonObject second) {
      JsonObject.Builder merged = membersOnlyIn(first, second);
      for (int i = 0; i < second.size(); i++) {
        JsonValue old = first.get(second.name(i));
        merged.put(second.name(i), old == null ? second.value(i) : preserve(old, second.value(i)));
      }
      return merged.build();
    }
    List<JsonValue> joined = new ArrayList<>(JsonArray.wrap(left).elements());
    joined.addAll(JsonArray.wrap(right).elements());
    return JsonArray.of(joined);
  }

  private static JsonObject.Builder membersOnlyIn(JsonObject object, JsonObject other) {
    JsonObject.Builder kept = JsonObject.builder();
    for (int i = 0; i < object.size(); i++) {
      if (other.get(object.name(i)) == null) {
        kept.put(object.name(i), object.value(i));
      }
    }
    return kept;
  }
}
