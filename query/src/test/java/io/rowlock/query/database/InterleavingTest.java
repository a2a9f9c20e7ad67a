package io.rowlock.query.database;

import io.rowlock.engine.lock.LockTable;
import io.rowlock.query.exec.Failures;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** The scripts on the query layer alone. */
class InterleavingTest extends Interleavings {
  @TempDir static Path folder;
  private static TestDatabase database;

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @Override
  protected LockTable locks() {
    return database.opened().transactions().locks();
  }

  @Override
  protected Party connect() {
    TestDatabase.Client client = database.connect();
    return new Party(client.id(), sql -> client.start(sql).handle(InterleavingTest::spell), client);
  }

  private static String spell(TestDatabase.Outcome outcome, Throwable failure) {
    if (failure != null) {
      return "error " + Failures.explain(failure).code().number();
    }
    if (outcome.rowSets().isEmpty()) {
      return outcome.changes().changed() + " changed";
    }
    return outcome.rowSets().get(0).isEmpty() ? "no rows" : outcome.text();
  }
}
