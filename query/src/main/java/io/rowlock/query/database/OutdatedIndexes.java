package io.rowlock.query.database;

import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.SqlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rebuilds, before any client is served, the tables with an index whose keys this release would not
 * find.
 */
final class OutdatedIndexes implements Connection.Control {
  private static final Logger LOG = LoggerFactory.getLogger(OutdatedIndexes.class);

  private final Database database;

  OutdatedIndexes(Database database) {
    this.database = database;
  }

  /** A table that cannot be rebuilt stays as it is, and any use of that index fails with 1459. */
  void rebuild() {
    List<ObjectName> outdated = new ArrayList<>();
    database
        .catalog()
        .tables()
        .forEach(
            table -> {
              if (!table.indexes().stream().allMatch(index -> index.isUsable(table.columns()))) {
                outdated.add(table.name());
              }
            });
    for (ObjectName table : outdated) {
      LOG.info(
          "Rebuilding {}, which has an index that another release built by other rules", table);
      ScheduledExecutorService home = Executors.newSingleThreadScheduledExecutor();
      try {
        CompletableFuture.completedFuture(table)
            .thenComposeAsync(name -> force(name, home), home)
            .join();
      } catch (CompletionException failure) {
        LOG.warn("Could not rebuild {}: {}", table, failure.getMessage());
      } finally {
        home.shutdown();
      }
    }
  }

  private CompletableFuture<Result> force(ObjectName table, ScheduledExecutorService home) {
    GrantTarget target = GrantTarget.of(table);
    Principal owner =
        database.accounts().all().stream()
            .map(account -> database.accounts().actAs(account.name()))
            .filter(
                principal ->
                    target.all().stream().allMatch(privilege -> principal.has(privilege, target)))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("no account has all privileges on it"));
    Connection connection = database.connections().open(Connection.Protocol.X, home, this);
    connection.setPrincipal(owner);
    Session session = new Session(database, connection, Syntax.MYSQL);
    return session
        .parse(
            "ALTER TABLE "
                + SqlWriter.quoteName(table.schema())
                + "."
                + SqlWriter.quoteName(table.name())
                + " FORCE")
        .thenCompose(parsed -> Statements.execute(session, parsed.statement(), List.of()))
        .whenCompleteAsync(
            (result, failure) -> {
              session.close();
              connection.close();
            },
            home);
  }

  /** Nobody is connected yet who could ask for this, or for {@link #kill}. */
  @Override
  public void cancelStatements() {}

  @Override
  public void kill() {}
}
