package io.rowlock.tools.notation;

import io.rowlock.tools.Printable;

/** A value, and where it was first seen. */
record Occurrence(long line, String text) {
  @Override
  public String toString() {
    return Printable.quoted(text) + " on line " + line;
  }
}
