package io.rowlock.sql.json;

import io.rowlock.sql.error.QueryException;
import java.util.ArrayList;
import java.util.List;

/** Reads the text of one path. */
final class PathParser {
  private static final long MAX_INDEX = 0xFFFF_FFFFL;

  private final String text;
  private int at;

  PathParser(String text) {
    this.text = text;
  }

  List<PathLeg> legs() {
    expect("$");
    List<PathLeg> legs = new ArrayList<>();
    for (skipBlanks(); at < text.length() && legs.size() <= JsonPath.MAX_LEGS; skipBlanks()) {
      legs.add(leg());
    }
    return legs;
  }

  private PathLeg leg() {
    if (accept(".")) {
      return accept("*") ? PathLeg.Wildcard.MEMBERS : new PathLeg.Member(name());
    }
    if (accept("[")) {
      PathLeg leg = accept("*") ? PathLeg.Wildcard.CELLS : cellOrRange();
      expect("]");
      return leg;
    }
    expect("**");
    if (text.startsWith("*", at)) {
      throw failure();
    }
    return PathLeg.Wildcard.DESCENDANTS;
  }

  private PathLeg cellOrRange() {
    PathLeg.Cell first = cell();
    if (!accept("to")) {
      return first;
    }
    PathLeg.Cell last = cell();
    if (first.fromEnd() == last.fromEnd() && first.positionIn(0) > last.positionIn(0)) {
      throw failure();
    }
    return new PathLeg.Range(first, last);
  }

  private PathLeg.Cell cell() {
    return accept("last")
        ? new PathLeg.Cell(accept("-") ? index() : 0, true)
        : new PathLeg.Cell(index());
  }

  private long index() {
    skipBlanks();
    int start = at;
    long index = 0;
    while (at < text.length()
        && text.charAt(at) >= '0'
        && text.charAt(at) <= '9'
        && index <= MAX_INDEX) {
      index = index * 10 + (text.charAt(at++) - '0');
    }
    if (at == start || index > MAX_INDEX) {
      throw failure();
    }
    return index;
  }

  private String name() {
    int start = at;
    if (accept("\"")) {
      while (at < text.length() && text.charAt(at) != '"') {
        at = Math.min(text.length(), at + (text.charAt(at) == '\\' ? 2 : 1));
      }
      expect("\"");
      return JsonParser.parse(text.substring(start, at), (reason, position) -> failure())
          .unquoted();
    }
    while (at < text.length() && ".[* \t\r\n".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String name = text.substring(start, at);
    if (!PathLeg.Member.isIdentifier(name)) {
      throw failure();
    }
    return name;
  }

  private boolean accept(String token) {
    skipBlanks();
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw failure();
    }
  }

  private void skipBlanks() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private QueryException failure() {
    return JsonError.INVALID_PATH.error(Math.max(at, Math.min(1, text.length())));
  }
}
