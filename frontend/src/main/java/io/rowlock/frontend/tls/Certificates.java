package io.rowlock.frontend.tls;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.frontend.StartupException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CertificateFactory;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes and loads what TLS needs. */
final class Certificates {
  private static final Duration VALIDITY = Duration.ofDays(3650);
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA");

  private Certificates() {}

  /** The JDK's own TLS, so no native library is loaded. */
  static SslContext load(CertificateFiles files) {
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

  /**
   * TLS takes any key with any certificate, and then fails each handshake. Only RSA and EC keys are
   * judged.
   */
  static boolean isMismatched(CertificateFiles files) throws IOException, GeneralSecurityException {
    PublicKey named;
    try (InputStream chain = Files.newInputStream(files.chain())) {
      named = CertificateFactory.getInstance("X.509").generateCertificate(chain).getPublicKey();
    }
    String algorithm = SIGNATURES.get(named.getAlgorithm());
    PKCS8EncodedKeySpec key = PemFiles.readPrivateKey(files.key());
    if (algorithm == null || key == null) {
      return false;
    }
    try {
      Signature signature = Signature.getInstance(algorithm);
      signature.initSign(KeyFactory.getInstance(named.getAlgorithm()).generatePrivate(key));
      byte[] signed = signature.sign();
      signature.initVerify(named);
      return !signature.verify(signed);
    } catch (InvalidKeySpecException | SignatureException otherKindOrSize) {
      return true;
    }
  }

  /** The JDK's, but for TLS 1.2 with AES-128-GCM first, which is what MySQL's clients expect. */
  private static List<String> cipherSuites() throws GeneralSecurityException {
    return Stream.of(SSLContext.getDefault().getDefaultSSLParameters().getCipherSuites())
        .sorted(Comparator.comparing(suite -> !suite.matches("TLS_ECDHE_\\w+_AES_128_GCM_\\w+")))
        .toList();
  }

  /** The data folder's self-signed certificate, which is made if it is not there. */
  static CertificateFiles selfSigned(Path data) {
    CertificateFiles files = CertificateFiles.ownIn(data);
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
  private static void generate(CertificateFiles files)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    KeyPair pair = PemFiles.newRsaKey();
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
    FileDisk.sync(PemFiles.folderOf(files.chain()));
    PemFiles.write(files.key(), "PRIVATE KEY", pair.getPrivate().getEncoded());
    PemFiles.write(files.chain(), "CERTIFICATE", certificate);
  }
}
