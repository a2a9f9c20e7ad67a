package io.rowlock.query.account;

import io.rowlock.sql.ast.Password;

/** What a client offers to show that it knows a password. */
public sealed interface Proof {
  /** Whether the client claims to have a password at all. */
  boolean usesPassword();

  /** The password itself. */
  record Clear(Password password) implements Proof {
    @Override
    public boolean usesPassword() {
      return !password.clearText().isEmpty();
    }
  }

  /** {@code SHA1(pw) XOR SHA1(nonce + SHA1(SHA1(pw)))}, or nothing for an empty password. */
  record Sha1(byte[] nonce, byte[] scramble) implements Proof {
    @Override
    public boolean usesPassword() {
      return scramble.length > 0;
    }
  }

  /** {@code SHA256(pw) XOR SHA256(SHA256(SHA256(pw)) + nonce)}. */
  record Sha256(byte[] nonce, byte[] scramble) implements Proof {
    @Override
    public boolean usesPassword() {
      return !Hashes.answersSha256(this, Hashes.doubleSha256(""));
    }
  }
}
