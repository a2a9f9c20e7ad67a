package io.rowlock.query.script;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A golden script: a statement a line, each followed by {@code -> answer} unless there is nothing
 * to say. See {@link Answer#text}.
 *
 * <pre>
 * # text               a comment
 * #! reason            up to the next empty line, the answers are not those of MySQL 9.6
 * columns: SQL         the answer is the names of the result's columns
 * rows: SQL            the answer has a line for the names of the columns, and one for each row
 * message: SQL         the answer has the text of the error
 * login user password  goes on in a new session
 * restart              restarts the server, and goes on as root
 * </pre>
 */
record Script(Path file) {
  private static final String ARROW = "-> ";
  private static final String COLUMNS = "columns: ";
  private static final String ROWS = "rows: ";
  private static final String MESSAGE = "message: ";

  /**
   * One line of a script, with the answer that the script has and the one that a server gave.
   *
   * @param own whether it is marked as differing from MySQL
   */
  record Step(
      int number, String line, boolean own, String expected, String actual, String message) {
    boolean differs() {
      return !expected.equals(actual);
    }

    @Override
    public String toString() {
      return "%n%d: %s%n  script: %s%n  server: %s %s"
          .formatted(number, line, expected, actual, message);
    }
  }

  static List<Script> all() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/golden"))) {
      return files
          .sorted()
          .map(Script::new)
          .filter(script -> script.toString().matches(System.getProperty("golden.only", ".*")))
          .toList();
    }
  }

  List<Step> run(SqlServer server) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Step> steps = new ArrayList<>();
    boolean own = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      own = line.startsWith("#!") || (own && !line.isEmpty());
      if (line.equals("restart")) {
        server.restart();
      }
      if (line.isEmpty() || line.startsWith("#") || line.equals("restart")) {
        steps.add(new Step(i + 1, line, own, "", "", ""));
      } else if (!line.startsWith(ARROW)) {
        String expected =
            lines.subList(i + 1, lines.size()).stream()
                .takeWhile(next -> next.startsWith(ARROW))
                .map(next -> next.substring(ARROW.length()))
                .collect(Collectors.joining("\n"));
        Answer answer = ask(server, line);
        steps.add(new Step(i + 1, line, own, expected, textOf(answer, line), answer.message()));
      }
    }
    return steps;
  }

  void rewrite(List<Step> steps) throws IOException {
    Files.writeString(
        file,
        steps.stream()
            .map(
                step ->
                    step.line
                        + "\n"
                        + (step.actual.isEmpty()
                            ? ""
                            : ARROW + step.actual.replace("\n", "\n" + ARROW) + "\n"))
            .collect(Collectors.joining()));
  }

  @Override
  public String toString() {
    return file.getFileName().toString().replace(".sql", "");
  }

  private static String textOf(Answer answer, String line) {
    if (answer.error() != 0) {
      return answer.text() + (line.startsWith(MESSAGE) ? ": " + answer.message() : "");
    }
    String heading = String.join(", ", answer.columns());
    if (line.startsWith(ROWS)) {
      return Stream.concat(Stream.of(heading), answer.rowSets().stream().flatMap(List::stream))
          .flatMap(String::lines)
          .map(row -> row.endsWith(" ") ? row + "$" : row)
          .collect(Collectors.joining("\n"));
    }
    return line.startsWith(COLUMNS) ? heading : answer.text();
  }

  private static Answer ask(SqlServer server, String line) {
    if (line.startsWith("login ")) {
      String[] words = line.split(" ", 3);
      return server.logIn(words[1], words.length > 2 ? words[2] : "");
    }
    Answer answer =
        server.run(line.replaceFirst("^(" + COLUMNS + "|" + ROWS + "|" + MESSAGE + ")", ""));
    return line.matches("(?i)(ALTER|CREATE|DROP) .*") ? answer.withoutChanges() : answer;
  }
}
