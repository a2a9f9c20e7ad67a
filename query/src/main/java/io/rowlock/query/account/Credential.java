package io.rowlock.query.account;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;

/**
 * What is kept of a password.
 *
 * @param verifier empty for no password. Under {@value #NATIVE} it is SHA1(SHA1(password)) in hex,
 *     which MYSQL41 needs. Otherwise it is {@code rounds:salt:hash} of PBKDF2 with HMAC-SHA256.
 */
public record Credential(String plugin, String verifier) {
  public static final String DEFAULT_PLUGIN = "caching_sha2_password";

  public static final String NATIVE = "mysql_native_password";
  private static final Set<String> PLUGINS = Set.of(DEFAULT_PLUGIN, NATIVE, "sha256_password");
  private static final int ROUNDS = 20_000;
  private static final int MAX_PASSWORD_LENGTH = 256;
  private static final HexFormat HEX = HexFormat.of();

  /** Slow on purpose, so not for an event loop. */
  static Credential of(String plugin, String password) {
    String name = plugin.toLowerCase(Locale.ROOT);
    if (!PLUGINS.contains(name)) {
      throw AccountError.UNKNOWN_PLUGIN.error(plugin);
    }
    if (password.length() > MAX_PASSWORD_LENGTH) {
      throw AccountError.NAME_TOO_LONG.error("password", MAX_PASSWORD_LENGTH);
    }
    if (password.isEmpty()) {
      return new Credential(name, "");
    }
    if (name.equals(NATIVE)) {
      return new Credential(name, HEX.formatHex(Hashes.doubleSha1(password)));
    }
    byte[] salt = new byte[16];
    new SecureRandom().nextBytes(salt);
    return new Credential(
        name,
        ROUNDS
            + ":"
            + HEX.formatHex(salt)
            + ":"
            + HEX.formatHex(Hashes.pbkdf2(password, salt, ROUNDS)));
  }

  public boolean isEmpty() {
    return verifier.isEmpty();
  }

  /** Slow on purpose, so not for an event loop. */
  boolean isFor(String password) {
    if (isEmpty() || password.isEmpty() || password.length() > MAX_PASSWORD_LENGTH) {
      return isEmpty() && password.isEmpty();
    }
    String[] parts = verifier.split(":", -1);
    byte[] hash =
        plugin.equals(NATIVE)
            ? Hashes.doubleSha1(password)
            : Hashes.pbkdf2(password, HEX.parseHex(parts[1]), Integer.parseInt(parts[0]));
    return MessageDigest.isEqual(hash, HEX.parseHex(parts[parts.length - 1]));
  }

  boolean isAnsweredBy(Proof.Sha1 proof) {
    return plugin.equals(NATIVE) && Hashes.answersSha1(proof, HEX.parseHex(verifier));
  }

  @Override
  public String toString() {
    return plugin;
  }
}
