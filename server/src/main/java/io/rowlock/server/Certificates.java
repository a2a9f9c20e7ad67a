package io.rowlock.server;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** The TLS context of both protocols. */
final class Certificates {
  private static final Duration VALIDITY = Duration.ofDays(3650);

  private Certificates() {}

  /** The JDK's own TLS, so no native library is loaded. */
  static SslContext load(ServerOptions.CertificateFiles files) {
    try {
      return SslContextBuilder.forServer(files.chain().toFile(), files.key().toFile())
          .sslProvider(SslProvider.JDK)
          .protocols("TLSv1.3", "TLSv1.2")
          .ciphers(cipherSuites())
          .build();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException failure) {
      throw new StartupException(
          "cannot use the certificate " + files.chain() + " with the key " + files.key(), failure);
    }
  }

  /** The JDK's, but for TLS 1.2 with AES-128-GCM first, which is what MySQL's clients expect. */
  private static List<String> cipherSuites() throws GeneralSecurityException {
    return Stream.of(SSLContext.getDefault().getDefaultSSLParameters().getCipherSuites())
        .sorted(Comparator.comparing(suite -> !suite.matches("TLS_ECDHE_\\w+_AES_128_GCM_\\w+")))
        .toList();
  }

  /** The data folder's self-signed certificate, which is made if it is not there. */
  static ServerOptions.CertificateFiles selfSigned(Path data) {
    ServerOptions.CertificateFiles files =
        new ServerOptions.CertificateFiles(
            data.resolve("tls-cert.pem"), data.resolve("tls-key.pem"));
    if (!Files.exists(files.chain()) || !Files.exists(files.key())) {
      try {
        generate(files);
      } catch (IOException | GeneralSecurityException | OperatorCreationException failure) {
        throw new StartupException("cannot make a certificate in " + data, failure);
      }
    }
    Privacy.restrict(files.key());
    return files;
  }

  /** RSA, because some clients offer only cipher suites that need it. */
  private static void generate(ServerOptions.CertificateFiles files)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(2048);
    KeyPair pair = generator.generateKeyPair();
    X500Name name = new X500Name("CN=Rowlock");
    Instant from = Instant.now().minus(Duration.ofDays(1));
    GeneralName[] hosts = {
      new GeneralName(GeneralName.dNSName, "localhost"),
      new GeneralName(GeneralName.iPAddress, "127.0.0.1")
    };
    byte[] certificate =
        new JcaX509v3CertificateBuilder(
                name,
                new BigInteger(63, new SecureRandom()),
                Date.from(from),
                Date.from(from.plus(VALIDITY)),
                name,
                pair.getPublic())
            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(hosts))
            .build(new JcaContentSignerBuilder("SHA256withRSA").build(pair.getPrivate()))
            .getEncoded();
    // The certificate goes first and comes back last, so a crash cannot leave it with another key.
    Files.deleteIfExists(files.chain());
    write(files.key(), "PRIVATE KEY", pair.getPrivate().getEncoded());
    write(files.chain(), "CERTIFICATE", certificate);
  }

  private static void write(Path file, String label, byte[] content) throws IOException {
    String pem =
        "-----BEGIN "
            + label
            + "-----\n"
            + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content)
            + "\n-----END "
            + label
            + "-----\n";
    Path draft =
        Files.createTempFile(file.toAbsolutePath().getParent(), "tls", null); // For its owner only.
    Files.writeString(draft, pem, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
