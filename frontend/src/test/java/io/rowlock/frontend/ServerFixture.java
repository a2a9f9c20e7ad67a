package io.rowlock.frontend;

import io.netty.channel.DefaultEventLoop;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.query.account.Proof;
import io.rowlock.query.database.Statements;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.ast.Syntax;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A real database in this process, in a folder of its own, and what tests ask of it. */
public abstract class ServerFixture implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Path folder;

  protected ServerFixture() {
    try {
      folder = Files.createTempDirectory("rowlock");
      Files.createDirectory(folder.resolve("data"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public abstract Database database();

  public abstract int xPort();

  public abstract int thinPort();

  public abstract int mysqlPort();

  protected abstract void open();

  protected abstract void stop();

  /** Stops the server cleanly and starts it again on the same data, on other ports. */
  public final void restart() {
    stop();
    open();
  }

  /** The X Protocol's Unix socket. */
  public final Path socket() {
    return folder.resolve("x.sock");
  }

  /** The classic protocol's. */
  public final Path mysqlSocket() {
    return folder.resolve("mysql.sock");
  }

  public final Path data() {
    return folder.resolve("data");
  }

  /** For Connector/J's X DevAPI, as root. */
  public final String xUrl() {
    return "mysqlx://root@127.0.0.1:" + xPort();
  }

  /** As root. More properties follow an {@code &}. */
  public final String jdbcUrl(String schema) {
    return "jdbc:mysql://127.0.0.1:" + mysqlPort() + "/" + schema + "?user=root";
  }

  public final String thinAddress() {
    return "127.0.0.1:" + thinPort();
  }

  /** Runs a statement as root through no protocol, for a test whose own has no way to say it. */
  public final void execute(String sql) {
    DefaultEventLoop home = new DefaultEventLoop();
    Connection.Control ignored =
        new Connection.Control() {
          @Override
          public void cancelStatements() {}

          @Override
          public void kill() {}
        };
    try (Connection connection =
        database().connections().open(Connection.Protocol.X, home, ignored)) {
      connection.setPrincipal(
          database()
              .accounts()
              .logIn("root", OwnPorts.HERE, new Proof.Clear(new Password("")))
              .join());
      Session session = new Session(database(), connection, Syntax.MYSQL);
      CompletableFuture.completedFuture(sql)
          .thenComposeAsync(session::parse, home)
          .thenComposeAsync(
              parsed -> Statements.execute(session, parsed.statement(), List.of()), home)
          .whenCompleteAsync((result, failure) -> session.close(), home)
          .join();
    } finally {
      home.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }
  }

  /** Returns once exactly so many requests wait for locks. */
  public final void awaitWaiters(int count) {
    await(() -> database().transactions().locks().waiters().size() == count);
  }

  /** Returns once exactly so many large requests wait for memory. */
  public final void awaitMemoryWaiters(int count) {
    await(() -> memoryFigure("Rowlock_requests_waiting") == count);
  }

  public final long memoryFigure(String name) {
    return database().connections().memoryFigures().get(name).getAsLong();
  }

  /**
   * Takes what there is of a use, as other connections would, until it is run. Only the margin for
   * small reservations is left.
   */
  public final Runnable takeAllMemory(MemoryUse use) {
    ServerMemory memory = database().connections().memory();
    List<MemoryAccount> others = List.of(memory.open(), memory.open());
    others.forEach(account -> account.open(use).record(memory.limits().of(use)));
    return () -> others.forEach(MemoryAccount::close);
  }

  /** Returns once nothing is locked. */
  public final void awaitNoLocks() {
    await(() -> database().transactions().locks().size() == 0);
  }

  @Override
  public final void close() {
    stop();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(PATIENCE).pollInterval(Duration.ofMillis(2)).until(condition);
  }
}
