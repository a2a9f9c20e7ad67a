package io.rowlock.server;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.frontend.listen.KeepAlive;
import io.rowlock.frontend.tls.CertificateFiles;
import io.rowlock.query.database.DatabaseOptions;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a server is started with. Port 0 stands for any free port.
 *
 * @param mysql where the classic protocol is served
 * @param http null for no HTTP port
 * @param socket the path of the X Protocol's Unix socket, or null for none
 * @param certificate null for the one that the server makes in its data folder
 */
public record ServerOptions(
    Path data,
    InetAddress bind,
    int xPort,
    int thinPort,
    Mysql mysql,
    @Nullable Http http,
    @Nullable Path socket,
    @Nullable CertificateFiles certificate,
    Times times,
    StoreOptions store,
    DatabaseOptions database) {

  /**
   * Where MySQL's classic protocol is served.
   *
   * @param port null for none
   * @param required whether the server fails to start if it cannot have the port
   * @param socket the path of its Unix socket, or null for none
   */
  public record Mysql(@Nullable Integer port, boolean required, @Nullable Path socket) {
    public static final Mysql OFF = new Mysql(null, false, null);
  }

  /**
   * The HTTP port.
   *
   * @param required whether the server fails to start if it cannot have the port
   * @param hostNames by which clients may call the server, besides its addresses
   */
  public record Http(int port, boolean required, List<String> hostNames) {}

  /**
   * How long things may take. Zero turns each off.
   *
   * @param slowStatement a statement that takes so long is logged
   * @param idleTransaction a transaction that is left alone so long is rolled back
   * @param keepAlive a connection is closed so long after its client has vanished
   */
  public record Times(Duration slowStatement, Duration idleTransaction, Duration keepAlive) {
    public Times {
      if (!keepAlive.isZero()
          && (keepAlive.compareTo(KeepAlive.SHORTEST) < 0
              || keepAlive.compareTo(KeepAlive.LONGEST) > 0)) {
        throw new IllegalArgumentException("The keep-alive time must be from 12s to 12h, or off");
      }
    }
  }

  /** The folder for temporary files. */
  public static Path temporaryFolderIn(Path data) {
    return data.resolve("tmp");
  }
}
