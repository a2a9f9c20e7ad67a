package io.rowlock.server;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.session.Services;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** A real server in this process, on free loopback ports and a folder of its own. */
public final class TestServer implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** What the data folder holds before the first start. */
  public interface Contents {
    void putInto(Path data) throws IOException;
  }

  private final Path folder;
  private final UnaryOperator<DatabaseOptions> tuning;
  private final ServerOptions.Times times;
  private Server server;

  private TestServer(UnaryOperator<DatabaseOptions> tuning, Contents contents) {
    this(tuning, contents, new ServerOptions.Times(Duration.ZERO, Duration.ZERO, Duration.ZERO));
  }

  private TestServer(
      UnaryOperator<DatabaseOptions> tuning, Contents contents, ServerOptions.Times times) {
    this.times = times;
    try {
      this.folder = Files.createTempDirectory("rowlock");
      contents.putInto(Files.createDirectory(data()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    this.tuning = tuning;
    this.server = open();
  }

  public static TestServer start() {
    return start(options -> options);
  }

  public static TestServer start(UnaryOperator<DatabaseOptions> tuning) {
    return new TestServer(tuning, data -> {});
  }

  public static TestServer startWith(ServerOptions.Times times) {
    return new TestServer(options -> options, data -> {}, times);
  }

  public static TestServer startOn(Contents contents) {
    return new TestServer(options -> options, contents);
  }

  /** Stops the server cleanly and starts it again on the same data, on other ports. */
  public void restart() {
    server.close();
    server = open();
  }

  public Services services() {
    return server.services();
  }

  public boolean awaitBreakdown() {
    return server.awaitBreakdown();
  }

  public int xPort() {
    return server.xPort();
  }

  public int thinPort() {
    return server.thinPort();
  }

  public int httpPort() {
    return server.httpPort();
  }

  public Path socket() {
    return folder.resolve("x.sock");
  }

  public Path data() {
    return folder.resolve("data");
  }

  /** For Connector/J's X DevAPI, as root. */
  public String xUrl() {
    return "mysqlx://root@127.0.0.1:" + xPort();
  }

  public String thinAddress() {
    return "127.0.0.1:" + thinPort();
  }

  /** Returns once exactly so many requests wait for locks. */
  public void awaitWaiters(int count) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(2))
        .until(() -> services().transactions().locks().waiters().size() == count);
  }

  /** Returns once exactly so many large requests wait for memory. */
  public void awaitTurnsAwaited(int count) {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(2))
        .until(() -> memoryFigure("Rowlock_requests_waiting") == count);
  }

  public long memoryFigure(String name) {
    return services().connections().memory().figures().get(name).getAsLong();
  }

  /** Returns once nothing is locked. */
  public void awaitNoLocks() {
    Awaitility.await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(2))
        .until(() -> services().transactions().locks().size() == 0);
  }

  @Override
  public void close() {
    server.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private Server open() {
    DatabaseOptions database =
        tuning.apply(DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(data())));
    return new Server(
        new ServerOptions(
            data(),
            InetAddress.getLoopbackAddress(),
            0,
            0,
            new ServerOptions.Http(0, true, List.of("db.example")),
            socket(),
            null,
            times,
            StoreOptions.defaults(),
            database));
  }
}
