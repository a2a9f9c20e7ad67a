package io.rowlock.sql.json;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document, for one thread's search of it. Each place has one instance, so a path that
 * reaches it in several ways matches it once.
 */
public final class JsonLocation {
  private final @Nullable JsonLocation parent;
  private final int index;
  private final JsonValue value;
  private @Nullable List<JsonLocation> children;

  private JsonLocation(@Nullable JsonLocation parent, int index, JsonValue value) {
    this.parent = parent;
    this.index = index;
    this.value = value;
  }

  public static JsonLocation root(JsonValue document) {
    return new JsonLocation(null, 0, document);
  }

  public JsonValue value() {
    return value;
  }

  /** The path from the root to here. */
  public JsonPath path() {
    List<PathLeg> legs = new ArrayList<>();
    for (JsonLocation place = this; place.parent != null; place = place.parent) {
      legs.add(
          place.parent.value instanceof JsonObject object
              ? new PathLeg.Member(object.name(place.index))
              : new PathLeg.Cell(place.index));
    }
    Collections.reverse(legs);
    return JsonPath.of(legs);
  }

  /** The places that the path leads to from here. */
  public Set<JsonLocation> find(JsonPath path) {
    Set<JsonLocation> current = Set.of(this);
    for (PathLeg leg : path.legs()) {
      Set<JsonLocation> next = new LinkedHashSet<>();
      for (JsonLocation place : current) {
        place.follow(leg, next);
      }
      current = next;
    }
    return current;
  }

  /** Adds this place and all below it, in document order. */
  public void addDescendants(Set<JsonLocation> found) {
    if (found.add(this)) {
      children().forEach(child -> child.addDescendants(found));
    }
  }

  private void follow(PathLeg leg, Set<JsonLocation> found) {
    if (leg instanceof PathLeg.Member member) {
      for (int i = 0; value instanceof JsonObject object && i < object.size(); i++) {
        if (object.name(i).equals(member.name())) {
          found.add(children().get(i));
        }
      }
    } else if (leg instanceof PathLeg.Cell cell) {
      addCells(cell, cell, found);
    } else if (leg instanceof PathLeg.Range range) {
      addCells(range.first(), range.last(), found);
    } else if (leg == PathLeg.Wildcard.DESCENDANTS) {
      addDescendants(found);
    } else if ((leg == PathLeg.Wildcard.CELLS) == (value instanceof JsonArray)) {
      found.addAll(children());
    }
  }

  private void addCells(PathLeg.Cell first, PathLeg.Cell last, Set<JsonLocation> found) {
    List<JsonLocation> cells = value instanceof JsonArray ? children() : List.of(this);
    long end = Math.min(last.positionIn(cells.size()) + 1, cells.size());
    for (long i = Math.max(0, first.positionIn(cells.size())); i < end; i++) {
      found.add(cells.get((int) i));
    }
  }

  private List<JsonLocation> children() {
    if (value.nesting() == 0) {
      return List.of();
    }
    if (children == null) {
      children = new ArrayList<>();
      for (int i = 0; value instanceof JsonObject object && i < object.size(); i++) {
        children.add(new JsonLocation(this, i, object.value(i)));
      }
      for (int i = 0; value instanceof JsonArray array && i < array.size(); i++) {
        children.add(new JsonLocation(this, i, array.get(i)));
      }
    }
    return children;
  }
}
