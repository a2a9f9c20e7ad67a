package io.rowlock.sql.json;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Changes at one path, each giving a new document that shares what did not change. A path must be
 * singular (else 3149), and changes nothing if its parent is absent.
 */
public final class JsonEdits {
  private JsonEdits() {}

  /** Replaces the value at the path, or adds it. */
  public static JsonValue set(JsonValue document, JsonPath path, JsonValue value) {
    return path.requireSingular().extract(document) == null
        ? add(document, path, value)
        : replace(document, path, value);
  }

  /** Adds the value, unless the path has one. */
  public static JsonValue insert(JsonValue document, JsonPath path, JsonValue value) {
    return path.requireSingular().extract(document) == null ? add(document, path, value) : document;
  }

  /** Replaces the value at the path, if there is one. */
  public static JsonValue replace(JsonValue document, JsonPath path, JsonValue value) {
    return change(document, path.requireSingular().legs(), old -> value);
  }

  public static JsonValue remove(JsonValue document, JsonPath path) {
    if (path.requireSingular().legs().isEmpty()) {
      throw JsonError.ROOT_PATH.error();
    }
    PathLeg last = lastLeg(path);
    return changeParent(
        document,
        path,
        parent -> {
          if (parent instanceof JsonObject object && last instanceof PathLeg.Member member) {
            return object.without(member.name());
          }
          if (parent instanceof JsonArray array
              && last instanceof PathLeg.Cell cell
              && JsonPath.step(array, cell) != null) {
            return array.without((int) cell.positionIn(array.size()));
          }
          return parent;
        });
  }

  /** Appends to the array at the path; anything else there is wrapped in an array first. */
  public static JsonValue arrayAppend(JsonValue document, JsonPath path, JsonValue value) {
    return change(
        document,
        path.requireSingular().legs(),
        target -> {
          JsonArray array = JsonArray.wrap(target);
          return array.inserting(array.size(), value);
        });
  }

  /** Inserts before the cell that the path ends in (else 3165). */
  public static JsonValue arrayInsert(JsonValue document, JsonPath path, JsonValue value) {
    if (path.requireSingular().legs().isEmpty() || !(lastLeg(path) instanceof PathLeg.Cell cell)) {
      throw JsonError.NOT_AN_ARRAY_CELL.error();
    }
    return changeParent(
        document,
        path,
        parent -> parent instanceof JsonArray array ? insertNear(array, cell, value) : parent);
  }

  private static JsonValue add(JsonValue document, JsonPath path, JsonValue value) {
    PathLeg last = lastLeg(path);
    return changeParent(
        document,
        path,
        parent -> {
          if (last instanceof PathLeg.Member member) {
            return parent instanceof JsonObject object ? object.with(member.name(), value) : parent;
          }
          return insertNear(JsonArray.wrap(parent), (PathLeg.Cell) last, value);
        });
  }

  private static JsonArray insertNear(JsonArray array, PathLeg.Cell cell, JsonValue value) {
    return array.inserting(
        (int) Math.max(0, Math.min(array.size(), cell.positionIn(array.size()))), value);
  }

  private static PathLeg lastLeg(JsonPath path) {
    return path.legs().get(path.legs().size() - 1);
  }

  private static JsonValue changeParent(
      JsonValue document, JsonPath path, UnaryOperator<JsonValue> change) {
    return change(document, path.legs().subList(0, path.legs().size() - 1), change);
  }

  private static JsonValue change(
      JsonValue from, List<PathLeg> legs, UnaryOperator<JsonValue> change) {
    if (legs.isEmpty()) {
      return change.apply(from);
    }
    PathLeg leg = legs.get(0);
    JsonValue child = JsonPath.step(from, leg);
    if (child == null) {
      return from;
    }
    JsonValue changed = change(child, legs.subList(1, legs.size()), change);
    if (from instanceof JsonObject object && leg instanceof PathLeg.Member member) {
      return object.with(member.name(), changed);
    }
    if (from instanceof JsonArray array && leg instanceof PathLeg.Cell cell) {
      return array.with((int) cell.positionIn(array.size()), changed);
    }
    return changed;
  }
}
