package io.rowlock.tools.remote;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Which servers' certificates are accepted.
 *
 * @param authorities a PEM file, or null for Java's own authorities
 */
record Trust(@Nullable Path authorities, boolean verify) {

  /** Shakes hands on a connected socket. Nothing has been sent under TLS when this returns. */
  SSLSocket secure(Socket socket, String host) throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {managerFor(socket.getInetAddress())}, null);
      SSLSocket secured =
          (SSLSocket) context.getSocketFactory().createSocket(socket, host, socket.getPort(), true);
      SSLParameters parameters = secured.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secured.setSSLParameters(parameters);
      secured.startHandshake();
      return secured;
    } catch (GeneralSecurityException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * A named file always counts. With none, loopback is taken on trust: a new server's certificate
   * is self-signed.
   */
  private TrustManager managerFor(InetAddress server) throws IOException, GeneralSecurityException {
    if (authorities == null) {
      return new Manager(List.of(), verify && !server.isLoopbackAddress() ? standard(null) : null);
    }
    List<Certificate> certificates = read(authorities);
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate : certificates) {
      store.setCertificateEntry(Integer.toString(store.size()), certificate);
    }
    return new Manager(certificates, standard(store));
  }

  private static List<Certificate> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      List<Certificate> certificates =
          List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
      if (certificates.isEmpty()) {
        throw new CertificateException();
      }
      return certificates;
    } catch (IOException e) {
      throw CommandException.cannot("read " + file, e);
    } catch (CertificateException e) {
      throw new CommandException(ExitStatus.FAILED, file + " is not a file of PEM certificates");
    }
  }

  private static X509ExtendedTrustManager standard(@Nullable KeyStore store)
      throws GeneralSecurityException {
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
  }

  /** Accepts a certificate that the user has named under any host name. */
  private static final class Manager extends X509ExtendedTrustManager {
    private final List<Certificate> named;

    /** Checks the chain and the host name of any other; null to accept all. */
    private final @Nullable X509ExtendedTrustManager standard;

    Manager(List<Certificate> named, @Nullable X509ExtendedTrustManager standard) {
      this.named = named;
      this.standard = standard;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      if (named.contains(chain[0])) {
        chain[0].checkValidity();
      } else if (standard != null) {
        standard.checkServerTrusted(chain, type, socket);
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      throw unused();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw unused();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }

    private static CertificateException unused() {
      return new CertificateException("only a server on a socket is verified");
    }
  }
}
