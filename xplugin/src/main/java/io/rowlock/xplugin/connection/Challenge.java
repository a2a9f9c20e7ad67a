package io.rowlock.xplugin.connection;

import com.google.protobuf.ByteString;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Proof;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.json.Utf8;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * One attempt to log in. Whatever the mechanism, the client answers with
 *
 * <pre>
 * schema, 00, user, 00, then  PLAIN          the password
 *                             MYSQL41        * and 40 hexadecimal digits, or nothing
 *                             SHA256_MEMORY  64 hexadecimal digits
 * </pre>
 */
record Challenge(Mechanism mechanism, byte[] nonce) {
  private static final int NONCE_BYTES = 20;
  private static final int SHA1_DIGITS = 40;
  private static final int SHA256_DIGITS = 64;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** By their names on the wire. */
  enum Mechanism {
    MYSQL41,
    SHA256_MEMORY,
    PLAIN
  }

  /**
   * @param schema empty for none
   */
  record Answer(String schema, String user, Proof proof) {}

  /** A password travels in clear only where nobody can listen. */
  static List<String> mechanismsFor(Peer peer) {
    return Stream.of(Mechanism.values())
        .filter(each -> each != Mechanism.PLAIN || peer.secure())
        .map(Mechanism::name)
        .toList();
  }

  static Challenge of(String mechanism, Peer peer) {
    if (!mechanismsFor(peer).contains(mechanism)) {
      throw new FatalError(XError.BAD_MECHANISM.error(mechanism));
    }
    // Like MySQL's, which some clients treat as a C string: ASCII, and a zero only at the end.
    byte[] nonce = new byte[NONCE_BYTES];
    for (int i = 0; i < NONCE_BYTES - 1; i++) {
      nonce[i] = (byte) RANDOM.nextInt(1, 0x80);
    }
    return new Challenge(Mechanism.valueOf(mechanism), nonce);
  }

  Answer read(ByteString data) {
    String text = Utf8.decode(data.toByteArray());
    String[] parts = text == null ? new String[0] : text.split("\0", 3);
    if (parts.length < 3) {
      throw XError.MALFORMED_LOGIN.error();
    }
    String secret =
        parts[2].endsWith("\0") ? parts[2].substring(0, parts[2].length() - 1) : parts[2];
    Proof proof =
        switch (mechanism) {
          case PLAIN -> new Proof.Clear(new Password(secret));
          case MYSQL41 ->
              new Proof.Sha1(
                  nonce, secret.isEmpty() ? new byte[0] : scramble(secret, "*", SHA1_DIGITS));
          // A client with no password may also leave the digits out.
          case SHA256_MEMORY ->
              secret.isEmpty()
                  ? new Proof.Clear(new Password(""))
                  : new Proof.Sha256(nonce, scramble(secret, "", SHA256_DIGITS));
        };
    return new Answer(parts[0], parts[1], proof);
  }

  private static byte[] scramble(String secret, String prefix, int digits) {
    if (secret.length() != prefix.length() + digits
        || !secret.startsWith(prefix)
        || !secret.chars().skip(prefix.length()).allMatch(HexFormat::isHexDigit)) {
      throw XError.MALFORMED_LOGIN.error();
    }
    return HexFormat.of().parseHex(secret, prefix.length(), secret.length());
  }
}
