package io.rowlock.sql.json;

/** One step of a {@link JsonPath}. */
public sealed interface PathLeg {
  /** The step as it is written in a path. */
  String text();

  /** {@code .name} */
  record Member(String name) implements PathLeg {
    @Override
    public String text() {
      return "." + (isIdentifier(name) ? name : JsonValue.of(name).text());
    }

    /** Whether the name may stand in a path without quotes. */
    static boolean isIdentifier(String name) {
      return !name.isEmpty()
          && !Character.isDigit(name.codePointAt(0))
          && name.codePoints()
              .allMatch(
                  c ->
                      c == '$'
                          || (Character.isUnicodeIdentifierPart(c)
                              && !Character.isIdentifierIgnorable(c)));
    }
  }

  /** {@code [n]}, or counting back, {@code [last-n]}. */
  record Cell(long index, boolean fromEnd) implements PathLeg {
    public Cell(long index) {
      this(index, false);
    }

    /** The place in an array of the size, which may lie before or after it. */
    long positionIn(int size) {
      return fromEnd ? size - 1 - index : index;
    }

    String indexText() {
      return !fromEnd ? Long.toString(index) : index == 0 ? "last" : "last-" + index;
    }

    @Override
    public String text() {
      return "[" + indexText() + "]";
    }
  }

  /** {@code [m to n]} */
  record Range(Cell first, Cell last) implements PathLeg {
    @Override
    public String text() {
      return "[" + first.indexText() + " to " + last.indexText() + "]";
    }
  }

  /** A step that takes all it finds. */
  enum Wildcard implements PathLeg {
    MEMBERS(".*"),
    CELLS("[*]"),
    /** The value itself and all that it holds, at any depth. */
    DESCENDANTS("**");

    private final String text;

    Wildcard(String text) {
      this.text = text;
    }

    @Override
    public String text() {
      return text;
    }
  }
}
