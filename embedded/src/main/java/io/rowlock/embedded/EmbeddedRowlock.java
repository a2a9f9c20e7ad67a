package io.rowlock.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import io.netty.util.concurrent.GlobalEventExecutor;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A whole Rowlock server inside this JVM, on free ports of the loopback address. Its account is
 * {@code root}, with no password in a new folder. Any number can run at once. Thread-safe.
 *
 * <pre>{@code
 * try (EmbeddedRowlock rowlock = EmbeddedRowlock.start();
 *     Connection connection = DriverManager.getConnection(rowlock.jdbcUrl())) {
 *   ...
 * }
 * }</pre>
 */
public final class EmbeddedRowlock implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** Netty's shared thread ends within a second of its last task, unless others give it more. */
  private static final long SHARED_THREAD_SECONDS = 2;

  private final Path data;
  private final boolean temporary;
  private final Server server;
  private boolean closed;

  private EmbeddedRowlock(Path data, boolean temporary) {
    this.data = data;
    this.temporary = temporary;
    try {
      server = new Server(optionsFor(data));
    } catch (RuntimeException failure) {
      cleanUp();
      throw new IllegalStateException("Rowlock cannot start: " + failure.getMessage(), failure);
    }
  }

  /**
   * Starts a server on a new temporary folder, which {@link #close} deletes.
   *
   * @throws IllegalStateException if it cannot start
   */
  public static EmbeddedRowlock start() {
    try {
      return new EmbeddedRowlock(Files.createTempDirectory("rowlock"), true);
    } catch (IOException failure) {
      throw new IllegalStateException(
          "Rowlock cannot make a temporary folder: " + failure, failure);
    }
  }

  /**
   * Starts a server on a data folder, which is made if it is missing, and is kept.
   *
   * @throws IllegalStateException if it cannot start, as when another server has the folder
   */
  public static EmbeddedRowlock start(Path dataFolder) {
    return new EmbeddedRowlock(dataFolder, false);
  }

  /** For MySQL Connector/J, as {@code root}, in the schema {@code test}. */
  public String jdbcUrl() {
    return jdbcUrl("test");
  }

  /**
   * The same in any schema, which the driver makes if it is missing. More properties may follow an
   * {@code &}.
   */
  public String jdbcUrl(String schema) {
    return "jdbc:mysql://"
        + HOST
        + ":"
        + mysqlPort()
        + "/"
        + URLEncoder.encode(schema, UTF_8).replace("+", "%20")
        + "?user=root&createDatabaseIfNotExist=true&sslMode=DISABLED&allowPublicKeyRetrieval=true";
  }

  /** For the X DevAPI, as {@code root}. */
  public String xUrl() {
    return "mysqlx://root@" + HOST + ":" + xPort();
  }

  /** The host and port for Ignite's thin clients. */
  public String thinAddress() {
    return HOST + ":" + thinPort();
  }

  /** The port of MySQL's classic protocol. */
  public int mysqlPort() {
    return requireNonNull(server.mysqlPort());
  }

  /** The port of the X Protocol. */
  public int xPort() {
    return server.xPort();
  }

  /** The port of the thin-client protocol. */
  public int thinPort() {
    return server.thinPort();
  }

  /** The folder that holds its data. */
  public Path dataFolder() {
    return data;
  }

  /**
   * Closes its connections, which rolls back their transactions, and ends its threads. A second
   * call does nothing.
   */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try {
        server.close();
      } finally {
        cleanUp();
      }
    }
  }

  private static ServerOptions optionsFor(Path data) {
    return new ServerOptions(
        data,
        NetUtil.LOCALHOST4,
        0,
        0,
        new ServerOptions.Mysql(0, true, null),
        null,
        null,
        null,
        new ServerOptions.Times(Duration.ZERO, Duration.ZERO, Duration.ZERO),
        // The tier off the heap is the one part that needs JVM flags.
        StoreOptions.defaults().withRowTierBytes(0),
        DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(data)));
  }

  private void cleanUp() {
    try {
      if (temporary) {
        deleteFolder();
      }
    } finally {
      awaitSharedThread();
    }
  }

  private void deleteFolder() {
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot delete " + data, failure);
    }
  }

  /** It is the one that reports the end of the event loops. */
  private static void awaitSharedThread() {
    try {
      var unused =
          GlobalEventExecutor.INSTANCE.awaitInactivity(SHARED_THREAD_SECONDS, TimeUnit.SECONDS);
    } catch (IllegalStateException neverStarted) {
      // The start failed before there were any event loops.
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
