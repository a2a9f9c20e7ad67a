package io.rowlock.query.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** The arithmetic of the login mechanisms. Comparisons take constant time. */
final class Hashes {
  private Hashes() {}

  static byte[] doubleSha1(String password) {
    return digest("SHA-1", digest("SHA-1", password.getBytes(UTF_8)));
  }

  static byte[] doubleSha256(String password) {
    return digest("SHA-256", digest("SHA-256", password.getBytes(UTF_8)));
  }

  static boolean answersSha1(Proof.Sha1 proof, byte[] doubleHash) {
    return unmasks(
        "SHA-1", proof.scramble(), digest("SHA-1", proof.nonce(), doubleHash), doubleHash);
  }

  static boolean answersSha256(Proof.Sha256 proof, byte[] doubleHash) {
    return unmasks(
        "SHA-256", proof.scramble(), digest("SHA-256", doubleHash, proof.nonce()), doubleHash);
  }

  static byte[] pbkdf2(String password, byte[] salt, int rounds) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, 256))
          .getEncoded();
    } catch (GeneralSecurityException missing) {
      throw new IllegalStateException(missing);
    }
  }

  private static boolean unmasks(
      String algorithm, byte[] scramble, byte[] mask, byte[] doubleHash) {
    if (scramble.length != mask.length) {
      return false;
    }
    byte[] hash = new byte[mask.length];
    for (int i = 0; i < hash.length; i++) {
      hash[i] = (byte) (scramble[i] ^ mask[i]);
    }
    return MessageDigest.isEqual(digest(algorithm, hash), doubleHash);
  }

  private static byte[] digest(String algorithm, byte[]... parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      for (byte[] part : parts) {
        digest.update(part);
      }
      return digest.digest();
    } catch (GeneralSecurityException missing) {
      throw new IllegalStateException(missing);
    }
  }
}
