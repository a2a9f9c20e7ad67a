package io.rowlock.sql.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path into a JSON document, such as {@code $.a[0]}. */
public final class JsonPath {
  /** A longer path could match nothing that a shorter one does not. */
  public static final int MAX_LEGS = 2 * JsonValue.MAX_DEPTH;

  private final List<PathLeg> legs;
  private final boolean singular;

  private JsonPath(List<PathLeg> legs) {
    this.legs = legs;
    singular =
        legs.stream().allMatch(leg -> leg instanceof PathLeg.Member || leg instanceof PathLeg.Cell);
  }

  /** Fails with 3143 if the text is no path. */
  public static JsonPath parse(String text) {
    return of(new PathParser(text).legs());
  }

  public static JsonPath of(List<? extends PathLeg> legs) {
    if (legs.size() > MAX_LEGS) {
      throw JsonError.TOO_DEEP.error();
    }
    JsonPath path = new JsonPath(List.copyOf(legs));
    if (!legs.isEmpty() && legs.get(legs.size() - 1) == PathLeg.Wildcard.DESCENDANTS) {
      throw JsonError.INVALID_PATH.error(path.toString().length());
    }
    return path;
  }

  public List<PathLeg> legs() {
    return legs;
  }

  /** Whether it has no wildcard or range, and so matches one value at most. */
  public boolean isSingular() {
    return singular;
  }

  /** Fails with 3149 unless {@link #isSingular()}. */
  public JsonPath requireSingular() {
    if (!singular) {
      throw JsonError.WILDCARD_IN_PATH.error();
    }
    return this;
  }

  /** As JSON_EXTRACT: the match of a singular path, else an array of the matches; null if none. */
  public @Nullable JsonValue extract(JsonValue document) {
    if (!singular) {
      List<JsonValue> matches = matches(document);
      return matches.isEmpty() ? null : JsonArray.of(matches);
    }
    JsonValue current = document;
    for (int i = 0; i < legs.size() && current != null; i++) {
      current = step(current, legs.get(i));
    }
    return current;
  }

  public List<JsonValue> matches(JsonValue document) {
    return JsonLocation.root(document).find(this).stream().map(JsonLocation::value).toList();
  }

  /** Follows a member or a cell. What is not an array counts as an array of itself. */
  static @Nullable JsonValue step(JsonValue from, PathLeg leg) {
    if (leg instanceof PathLeg.Member member) {
      return from instanceof JsonObject object ? object.get(member.name()) : null;
    }
    PathLeg.Cell cell = (PathLeg.Cell) leg;
    if (from instanceof JsonArray array) {
      long position = cell.positionIn(array.size());
      return position >= 0 && position < array.size() ? array.get((int) position) : null;
    }
    return cell.index() == 0 ? from : null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JsonPath path && legs.equals(path.legs);
  }

  @Override
  public int hashCode() {
    return legs.hashCode();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("$");
    for (int i = 0; i < legs.size(); i++) {
      // Four asterisks in a row would not read back.
      boolean repeats =
          i > 0
              && legs.get(i) == PathLeg.Wildcard.DESCENDANTS
              && legs.get(i - 1) == PathLeg.Wildcard.DESCENDANTS;
      text.append(repeats ? " " : "").append(legs.get(i).text());
    }
    return text.toString();
  }
}
