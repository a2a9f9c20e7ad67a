package io.rowlock.server.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
final class Spelling {
  private Spelling() {}

  /** The end of an error message: a question that names the nearest, or nothing if none is near. */
  static String suggest(String wrong, List<String> names) {
    return suggest(wrong, names, "");
  }

  /**
   * @param prefix what all the names start with, and have been given without
   */
  static String suggest(String wrong, List<String> names, String prefix) {
    String typed = lettersOf(wrong);
    return names.stream()
        .filter(name -> isNear(typed, lettersOf(name)))
        .min(Comparator.comparingInt(name -> distance(typed, lettersOf(name))))
        .map(name -> "; did you mean " + prefix + name + "?")
        .orElse("");
  }

  private static boolean isNear(String typed, String name) {
    return distance(typed, name) <= Math.max(2, name.length() / 3)
        || (typed.length() >= 4 && (name.contains(typed) || typed.contains(name)));
  }

  private static String lettersOf(String name) {
    return name.replaceAll("[-_. ]", "").toLowerCase(Locale.ROOT);
  }

  /** The fewest insertions, deletions and replacements of a letter that turn one into the other. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], diagonal));
      }
    }
    return row[to.length()];
  }
}
