package io.rowlock.frontend.tls;

import java.nio.file.Path;

/** A certificate chain and its unencrypted PKCS #8 key, both in PEM. */
public record CertificateFiles(Path chain, Path key) {
  /** Those that the server makes in its data folder. */
  public static CertificateFiles ownIn(Path data) {
    return new CertificateFiles(data.resolve("tls-cert.pem"), data.resolve("tls-key.pem"));
  }
}
