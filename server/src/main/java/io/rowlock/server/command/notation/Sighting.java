package io.rowlock.server.command.notation;

import io.rowlock.server.command.Printable;

/** A value, and where it was first seen. */
record Sighting(long line, String text) {
  @Override
  public String toString() {
    return Printable.quoted(text) + " on line " + line;
  }
}
