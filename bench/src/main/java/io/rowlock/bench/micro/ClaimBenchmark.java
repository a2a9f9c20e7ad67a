package io.rowlock.bench.micro;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Workers;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.database.Databases;
import io.rowlock.query.database.Statements;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A SKIP LOCKED claim in autocommit, past 16 jobs that another session holds. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class ClaimBenchmark {
  private static final String CLAIM =
      "SELECT id FROM bench.jobs WHERE state = 0 ORDER BY id LIMIT %d FOR UPDATE SKIP LOCKED";

  /** Each hand-over to the sessions' thread is shared by so many claims. */
  private static final int CLAIMS = 100;

  @Param({"1000", "100000"})
  public int backlog;

  private final ScheduledExecutorService home = Executors.newSingleThreadScheduledExecutor();
  private final Workers workers = new Workers(2);
  private StoreFixture fixture;
  private Session worker;
  private Statement claim;

  @Setup
  public void load() throws IOException {
    fixture = StoreFixture.open(StoreOptions.defaults(), 0);
    Database database =
        Databases.open(
            fixture.store(), workers, DatabaseOptions.defaults(fixture.scratch().folder()));
    worker = connect(database);
    Session holder = connect(database);
    run(holder, "CREATE DATABASE bench");
    run(
        holder,
        "CREATE TABLE bench.jobs (id BIGINT AUTO_INCREMENT PRIMARY KEY, state INT, KEY (state))");
    run(
        holder,
        "INSERT INTO bench.jobs (state) VALUES "
            + String.join(", ", Collections.nCopies(backlog, "(0)")));
    run(holder, "BEGIN");
    run(holder, CLAIM.formatted(16));
    claim = Parser.parse(CLAIM.formatted(1), Syntax.MYSQL).statement();
  }

  @TearDown
  public void close() throws IOException {
    home.shutdown();
    workers.close();
    fixture.close();
  }

  /** A claim that does not wait is complete when the call returns. */
  @Benchmark
  @OperationsPerInvocation(CLAIMS)
  public void claim() {
    CompletableFuture.runAsync(
            () ->
                IntStream.range(0, CLAIMS)
                    .forEach(i -> Statements.execute(worker, claim, List.of()).join().close()),
            home)
        .join();
  }

  private Session connect(Database database) {
    Connection connection =
        database
            .connections()
            .open(
                Connection.Protocol.X,
                home,
                new Connection.Control() {
                  @Override
                  public void cancelStatements() {}

                  @Override
                  public void kill() {}
                });
    connection.setPrincipal(database.accounts().actAs(Accounts.ROOT));
    return new Session(database, connection, Syntax.MYSQL);
  }

  private void run(Session session, String sql) {
    CompletableFuture.completedFuture(Parser.parse(sql, Syntax.MYSQL).statement())
        .thenComposeAsync(statement -> Statements.execute(session, statement, List.of()), home)
        .thenAccept(Result::close)
        .join();
  }
}
