package io.rowlock.frontend.tls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAPublicKeySpec;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import org.jspecify.annotations.Nullable;

/**
 * The RSA key under which a client without TLS sends its password. It is made when it is first
 * needed, and kept in the data folder, so that clients can be given the public half. Thread-safe,
 * and too slow for an event loop.
 */
public final class PasswordKey {
  private final Path file;
  private final Path publicFile;
  private @Nullable RSAPrivateCrtKey key;

  public PasswordKey(Path data) {
    file = data.resolve("password-key.pem");
    publicFile = data.resolve("password-public-key.pem");
  }

  /** The public half, in PEM. */
  public String publicText() {
    try {
      return PemFiles.text("PUBLIC KEY", publicHalf(key()));
    } catch (IOException | GeneralSecurityException failure) {
      throw new IllegalStateException("Cannot use the key " + file, failure);
    }
  }

  /** Null if the bytes were not encrypted with the public half, under OAEP with SHA-1. */
  public byte @Nullable [] decrypt(byte[] secret) {
    try {
      Cipher cipher = Cipher.getInstance("RSA/ECB/OAEPWithSHA-1AndMGF1Padding");
      cipher.init(Cipher.DECRYPT_MODE, key());
      return cipher.doFinal(secret);
    } catch (BadPaddingException | IllegalBlockSizeException wrong) {
      return null;
    } catch (IOException | GeneralSecurityException failure) {
      throw new IllegalStateException("Cannot use the key " + file, failure);
    }
  }

  private synchronized RSAPrivateCrtKey key() throws IOException, GeneralSecurityException {
    if (key == null) {
      if (!Files.exists(file)) {
        PemFiles.write(file, "PRIVATE KEY", PemFiles.newRsaKey().getPrivate().getEncoded());
      }
      Privacy.restrict(file);
      PKCS8EncodedKeySpec stored = PemFiles.readPrivateKey(file);
      if (stored == null) {
        throw new IOException("it holds no unencrypted PKCS #8 key");
      }
      key = (RSAPrivateCrtKey) KeyFactory.getInstance("RSA").generatePrivate(stored);
      PemFiles.write(publicFile, "PUBLIC KEY", publicHalf(key));
    }
    return key;
  }

  private static byte[] publicHalf(RSAPrivateCrtKey whole) throws GeneralSecurityException {
    return KeyFactory.getInstance("RSA")
        .generatePublic(new RSAPublicKeySpec(whole.getModulus(), whole.getPublicExponent()))
        .getEncoded();
  }
}
