package io.rowlock.sql.json;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;

/** Whether one document holds, or shares a part with, another. */
public final class JsonContainment {
  private JsonContainment() {}

  /**
   * As JSON_CONTAINS. Two arrays cost the product of their sizes.
   *
   * @param work is told the number of elements before each pass over an array, and may throw
   */
  public static boolean contains(JsonValue target, JsonValue candidate, LongConsumer work) {
    if (target instanceof JsonObject object) {
      return candidate instanceof JsonObject wanted && hasMembers(object, wanted, work);
    }
    if (target instanceof JsonArray array) {
      List<JsonValue> wanted =
          candidate instanceof JsonArray list ? list.elements() : List.of(candidate);
      return wanted.stream().allMatch(element -> hasElement(array, element, work));
    }
    return JsonOrder.equal(target, candidate);
  }

  private static boolean hasMembers(JsonObject object, JsonObject wanted, LongConsumer work) {
    for (int i = 0; i < wanted.size(); i++) {
      JsonValue member = object.get(wanted.name(i));
      if (member == null || !contains(member, wanted.value(i), work)) {
        return false;
      }
    }
    return true;
  }

  private static boolean hasElement(JsonArray array, JsonValue wanted, LongConsumer work) {
    work.accept(array.size());
    for (JsonValue element : array.elements()) {
      if ((element instanceof JsonArray || !(wanted instanceof JsonArray))
          && contains(element, wanted, work)) {
        return true;
      }
    }
    return false;
  }

  /** As JSON_OVERLAPS: a shared member of two objects, or else a shared element. */
  public static boolean overlaps(JsonValue left, JsonValue right) {
    if (left instanceof JsonObject first && right instanceof JsonObject second) {
      for (int i = 0; i < first.size(); i++) {
        JsonValue other = second.get(first.name(i));
        if (other != null && JsonOrder.equal(first.value(i), other)) {
          return true;
        }
      }
      return false;
    }
    Set<JsonValue> elements = new TreeSet<>(JsonOrder::compare);
    elements.addAll(JsonArray.wrap(right).elements());
    return JsonArray.wrap(left).elements().stream().anyMatch(elements::contains);
  }

  /** As MEMBER OF. */
  public static boolean isMember(JsonValue value, JsonValue array) {
    return JsonArray.wrap(array).elements().stream()
        .anyMatch(element -> JsonOrder.equal(element, value));
  }
}
