package io.rowlock.server.command.notation;

import org.jspecify.annotations.Nullable;

/** How one file writes its numbers and dates. */
public record Notation(DecimalMark mark, DateOrder order) {
  /** That of JSON, and of an export. */
  public static final Notation PLAIN = new Notation(DecimalMark.POINT, DateOrder.DMY);

  /** 1 for true and 0 for false, in any case, or null for any other text. */
  public static @Nullable String truth(String text) {
    return text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : null;
  }
}
