package io.rowlock.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.parser.SyntaxError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A statement, in both dialects. What parses must print as text that parses to the same tree. */
final class SqlTexts implements Target {
  private static final Path CORPUS = Path.of("../sql/src/test/resources/io/rowlock/sql/parser");

  @Override
  public List<byte[]> seeds() {
    try {
      return Stream.concat(
              Files.readAllLines(CORPUS.resolve("mysql.txt")).stream(),
              Files.readAllLines(CORPUS.resolve("thin.txt")).stream())
          .filter(line -> !line.matches("|(#|->|!!).*"))
          .map(line -> line.getBytes(UTF_8))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void read(byte[] input) {
    String sql = new String(input, UTF_8);
    for (Syntax syntax : List.of(Syntax.MYSQL, Syntax.THIN)) {
      Statement statement;
      try {
        statement = Parser.parse(sql, syntax).statement();
      } catch (QueryException refusal) {
        Target.require(refusal.code().kind() != ErrorKind.BUG, "A refusal names its cause");
        continue;
      }
      if (statement instanceof Query query) {
        readBack(SqlWriter.write(query), statement);
      } else if (statement instanceof Write write) {
        readBack(SqlWriter.write(write), statement);
      }
    }
  }

  private static void readBack(String text, Statement statement) {
    try {
      Target.require(
          Parser.parse(text, Syntax.MYSQL).statement().equals(statement),
          "Another tree comes from " + text);
    } catch (QueryException refusal) {
      // Printing adds brackets, and those count towards the depth.
      if (refusal.code() != SyntaxError.TOO_DEEP) {
        throw new AssertionError(refusal.getMessage() + " in " + text, refusal);
      }
    }
  }
}
