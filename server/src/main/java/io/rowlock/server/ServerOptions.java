package io.rowlock.server;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.database.DatabaseOptions;
import java.net.InetAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a server is started with. Port 0 stands for any free port.
 *
 * @param http null for no HTTP port
 * @param socket the path of the X Protocol's Unix socket, or null for none
 * @param certificate null for the one that the server makes in its data folder
 */
public record ServerOptions(
    Path data,
    InetAddress bind,
    int xPort,
    int thinPort,
    @Nullable Http http,
    @Nullable Path socket,
    @Nullable CertificateFiles certificate,
    StoreOptions store,
    DatabaseOptions database) {

  /**
   * The HTTP port.
   *
   * @param required whether the server fails to start if it cannot have the port
   */
  public record Http(int port, boolean required) {}

  /** A certificate chain and its unencrypted PKCS #8 key, both in PEM. */
  public record CertificateFiles(Path chain, Path key) {}

  /** The folder for temporary files. */
  public static Path temporaryFolderIn(Path data) {
    return data.resolve("tmp");
  }
}
