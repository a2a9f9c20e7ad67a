package io.rowlock.sql.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the statements of {@code mysql.txt} and {@code thin.txt}. */
class CorpusTest {
  record Case(Syntax syntax, String sql, String expectation) {}

  static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (Syntax syntax : List.of(Syntax.MYSQL, Syntax.THIN)) {
      try (InputStream file =
          CorpusTest.class.getResourceAsStream(syntax.isThin() ? "thin.txt" : "mysql.txt")) {
        for (String line :
            new String(requireNonNull(file).readAllBytes(), UTF_8).lines().toList()) {
          if (line.startsWith("-> ") || line.startsWith("!! ")) {
            cases.add(new Case(syntax, cases.remove(cases.size() - 1).sql(), line));
          } else if (!line.isBlank() && !line.startsWith("#")) {
            cases.add(new Case(syntax, line, ""));
          }
        }
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aStatementReadsAsRecorded(Case given) {
    if (given.expectation().startsWith("!! ")) {
      assertThatExceptionOfType(QueryException.class)
          .as(given.sql())
          .isThrownBy(() -> Parser.parse(given.sql(), given.syntax()))
          .satisfies(
              e ->
                  assertThat("!! " + e.code().number())
                      .as(given.sql())
                      .isEqualTo(given.expectation()));
      return;
    }
    Statement statement = Parser.parse(given.sql(), given.syntax()).statement();
    String printed = print(statement);
    if (!given.expectation().isEmpty()) {
      assertThat("-> " + printed).isEqualTo(given.expectation());
    }
    assertRoundTrip(statement);
  }

  /** Cuts, repeats and swaps words of good statements, which reaches most of the error paths. */
  @Test
  void aDamagedStatementIsRefusedOrSurvivesTheRoundTrip() throws IOException {
    List<Case> cases = cases();
    List<List<String>> split =
        cases.stream().map(each -> List.of(each.sql().split("(?=[ (),])", -1))).toList();
    Random random = new Random(1);
    int accepted = 0;
    for (int round = 0; round < 60_000; round++) {
      int victim = random.nextInt(cases.size());
      List<String> words = new ArrayList<>(split.get(victim));
      List<String> donor = split.get(random.nextInt(cases.size()));
      int place = random.nextInt(words.size());
      String foreign = donor.get(random.nextInt(donor.size()));
      switch (random.nextInt(4)) {
        case 0 -> words.remove(place);
        case 1 -> words.add(place, foreign);
        case 2 -> words.set(place, foreign);
        default -> words.subList(place, words.size()).clear();
      }
      Statement statement;
      try {
        statement = Parser.parse(String.join("", words), cases.get(victim).syntax()).statement();
      } catch (QueryException refusal) {
        assertThat(refusal.code().kind()).isEqualTo(ErrorKind.REQUEST);
        continue;
      }
      assertRoundTrip(statement);
      accepted++;
    }
    assertThat(accepted).isGreaterThan(1000);
  }

  static void assertRoundTrip(Statement statement) {
    if (statement instanceof Query || statement instanceof Write) {
      String text = print(statement);
      try {
        assertThat(Parser.parse(text, Syntax.MYSQL).statement()).as(text).isEqualTo(statement);
      } catch (QueryException refusal) {
        throw new AssertionError(text, refusal);
      }
    }
  }

  private static String print(Statement statement) {
    if (statement instanceof Query query) {
      return SqlWriter.write(query);
    }
    return statement instanceof Write write ? SqlWriter.write(write) : statement.toString();
  }
}
