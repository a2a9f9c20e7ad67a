package io.rowlock.query.script;

import io.rowlock.query.database.TestDatabase;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rowlock's query layer, in this process. */
final class RowlockServer implements SqlServer {
  private final TestDatabase database;
  private TestDatabase.Client client;

  RowlockServer(Path folder) {
    database = new TestDatabase(folder);
    start();
  }

  @Override
  public Answer run(String sql) {
    try {
      TestDatabase.Outcome outcome = client.run(sql);
      ZoneId zone =
          TestDatabase.join(
              client.call(session -> CompletableFuture.completedFuture(session.settings().zone())));
      Changes changes = outcome.changes();
      return new Answer(
          outcome.columns().stream().flatMap(List::stream).map(ResultColumn::name).toList(),
          outcome.rowSets().stream()
              .map(rows -> rows.stream().map(row -> text(row, zone)).toList())
              .toList(),
          Answer.changes(changes.matched(), changes.insertId(), changes.summary()),
          outcome.warnings().stream().map(Warning::code).toList(),
          0,
          "");
    } catch (QueryException failure) {
      return Answer.failure(failure.code().number(), failure.getMessage());
    }
  }

  @Override
  public Answer logIn(String user, String password) {
    try {
      TestDatabase.Client next = database.connect(user, password);
      client.close();
      client = next;
      return run("DO 0");
    } catch (QueryException failure) {
      return Answer.failure(failure.code().number(), failure.getMessage());
    }
  }

  @Override
  public void restart() {
    database.restart();
    start();
  }

  @Override
  public void close() {
    database.close();
  }

  private void start() {
    client = database.connect("root", "");
    client.run("CREATE DATABASE IF NOT EXISTS " + SCHEMA);
    client.run("USE " + SCHEMA);
  }

  private static String text(Value[] row, ZoneId zone) {
    return Stream.of(row).map(value -> text(value.inZone(zone))).collect(Collectors.joining(", "));
  }

  private static String text(Value value) {
    if (value instanceof Value.Float32 || value instanceof Value.Float64) {
      return Answer.ofReal(value.toDouble(), value instanceof Value.Float32);
    }
    return value instanceof Value.Bytes ? Answer.ofBytes(value.bytes()) : value.text();
  }
}
