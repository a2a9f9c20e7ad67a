package io.rowlock.server;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.frontend.ServerFixture;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.session.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A real server in this process, on free loopback ports and a folder of its own. */
public final class TestServer extends ServerFixture {

  /** What the data folder holds before the first start. */
  public interface Contents {
    void putInto(Path data) throws IOException;
  }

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
      contents.putInto(data());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    this.tuning = tuning;
    open();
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

  @Override
  public Database database() {
    return server.database();
  }

  public Optional<String> awaitBreakdown() {
    return server.awaitBreakdown();
  }

  @Override
  public int xPort() {
    return server.xPort();
  }

  @Override
  public int thinPort() {
    return server.thinPort();
  }

  @Override
  public int mysqlPort() {
    return server.mysqlPort();
  }

  public int httpPort() {
    return server.httpPort();
  }

  @Override
  protected void stop() {
    server.close();
  }

  @Override
  protected void open() {
    DatabaseOptions options =
        tuning.apply(DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(data())));
    server =
        new Server(
            new ServerOptions(
                data(),
                InetAddress.getLoopbackAddress(),
                0,
                0,
                new ServerOptions.Mysql(0, true, mysqlSocket()),
                new ServerOptions.Http(0, true, List.of("db.example")),
                socket(),
                null,
                times,
                StoreOptions.defaults(),
                options));
  }
}
