package io.rowlock.query.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** Runs a {@link RandomSql} workload on two servers. */
final class Differences {
  private Differences() {}

  /**
   * The statements that the two answer differently. It stops at the first such write.
   *
   * @param forOther changes a statement for the second server
   */
  static List<String> between(
      SqlServer one, SqlServer other, UnaryOperator<String> forOther, long seed, int statements) {
    List<String> found = new ArrayList<>();
    for (RandomSql.Case next : new RandomSql(seed).workload(statements)) {
      String first = comparable(one.run(next.sql()), next);
      String second = comparable(other.run(forOther.apply(next.sql())), next);
      if (!first.equals(second) || !first.matches("(?!error).*|error 1062")) {
        found.add("%nseed %d: %s%n  %s%n  %s".formatted(seed, next.sql(), first, second));
        if (!next.sql().startsWith("SELECT")) {
          break;
        }
      }
    }
    one.run("ROLLBACK");
    other.run("ROLLBACK");
    return found;
  }

  /** Which of two strings that are equal but for case stands for their group is not defined. */
  private static String comparable(Answer answer, RandomSql.Case statement) {
    Answer folded =
        new Answer(
            List.of(),
            answer.rowSets().stream()
                .map(rows -> rows.stream().map(row -> row.toLowerCase(Locale.ROOT)).toList())
                .toList(),
            answer.changes(),
            List.of(),
            answer.error(),
            "");
    return (statement.ordered() ? folded : folded.sorted()).text();
  }
}
