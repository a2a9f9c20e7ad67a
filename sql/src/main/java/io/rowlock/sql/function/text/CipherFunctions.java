package io.rowlock.sql.function.text;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.number.BitOperators;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** AES in MySQL's default mode, aes-128-ecb, and random bytes. */
public final class CipherFunctions {
  private static final int BLOCK_BYTES = 16;
  private static final int MAX_RANDOM_BYTES = 1024;
  private static final int MIN_ROUNDS = 1000;
  private static final int MAX_ROUNDS = 65_535;
  private static final String HMAC = "HmacSHA512";
  private static final SecureRandom RANDOM = new SecureRandom();

  private CipherFunctions() {}

  public static void register(Registry registry) {
    registry.add("aes_encrypt", 2, 6, args -> aes(args, Cipher.ENCRYPT_MODE));
    registry.add("aes_decrypt", 2, 6, args -> aes(args, Cipher.DECRYPT_MODE));
    registry.addVolatile(
        "random_bytes",
        1,
        1,
        args -> args.partial(SqlType.varbinary(MAX_RANDOM_BYTES), CipherFunctions::randomBytes));
  }

  private static Value randomBytes(Operands in) {
    long length = in.integer(0);
    if (length < 1 || length > MAX_RANDOM_BYTES) {
      throw FunctionError.OUT_OF_RANGE.error("length", in.name());
    }
    byte[] bytes = new byte[(int) length];
    RANDOM.nextBytes(bytes);
    return Value.of(bytes);
  }

  /**
   * After the data and the key may come an unused vector, a way to derive the key, its salt and its
   * option.
   */
  private static Expr aes(Arguments args, int direction) {
    SqlType type =
        SqlType.string(EncodingFunctions.byteLength(args) + BLOCK_BYTES, Collation.BINARY);
    return args.nullAware(
        type,
        true,
        in -> {
          if (in.isNull(0) || in.isNull(1)) {
            return Value.NULL;
          }
          if (in.size() == 3) {
            in.env().warn(Warning.of(FunctionError.OPTION_IGNORED.error("IV")));
          }
          byte[] data = in.bytes(0);
          in.reserve((long) data.length + BLOCK_BYTES);
          byte[] result = crypt(direction, data, in);
          return result == null ? Value.NULL : Value.of(result);
        });
  }

  /** Null for data that was not encrypted with this key, as far as its padding tells. */
  @SuppressWarnings(
      "InsecureCryptoUsage") // The mode is that of the data which MySQL has encrypted.
  private static byte @Nullable [] crypt(int direction, byte[] data, Operands in) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/PKCS5Padding");
      cipher.init(
          direction,
          new SecretKeySpec(
              in.size() > 3 ? derivedKey(in) : foldedKey(in.bytes(1)), 0, BLOCK_BYTES, "AES"));
      return direction == Cipher.DECRYPT_MODE && data.length == 0 ? null : cipher.doFinal(data);
    } catch (BadPaddingException | IllegalBlockSizeException notOurs) {
      return null;
    } catch (GeneralSecurityException absent) {
      throw GeneralError.NOT_SUPPORTED.error("AES on this Java runtime");
    }
  }

  private static byte[] foldedKey(byte[] secret) {
    byte[] key = new byte[BLOCK_BYTES];
    for (int i = 0; i < secret.length; i++) {
      key[i % BLOCK_BYTES] ^= secret[i];
    }
    return key;
  }

  /** The first block of HKDF (RFC 5869) or PBKDF2 (RFC 8018), which is longer than the key. */
  private static byte[] derivedKey(Operands in) throws GeneralSecurityException {
    byte[] salt = optionalBytes(in, 4);
    if (in.text(3).equals("hkdf")) {
      Mac expansion = mac(mac(salt).doFinal(in.bytes(1)));
      expansion.update(optionalBytes(in, 5));
      return expansion.doFinal(new byte[] {1});
    }
    long rounds = in.integer(5, MIN_ROUNDS);
    if (!in.text(3).equals("pbkdf2_hmac") || rounds < MIN_ROUNDS || rounds > MAX_ROUNDS) {
      throw FunctionError.WRONG_ARGUMENTS.error(
          in.name() + ": a key is derived by hkdf, or by 1000 to 65535 rounds of pbkdf2_hmac");
    }
    Mac mac = mac(in.bytes(1));
    mac.update(salt);
    byte[] round = mac.doFinal(new byte[] {0, 0, 0, 1});
    byte[] key = round;
    for (int i = 1; i < rounds; i++) {
      in.env().checkpoint(1);
      round = mac.doFinal(round);
      key = BitOperators.combine(key, round, (a, b) -> a ^ b);
    }
    return key;
  }

  private static byte[] optionalBytes(Operands in, int index) {
    return index < in.size() && !in.isNull(index) ? in.bytes(index) : new byte[0];
  }

  private static Mac mac(byte[] key) throws GeneralSecurityException {
    Mac mac = Mac.getInstance(HMAC);
    // Java refuses an empty key, which HMAC pads with zeros like any other.
    mac.init(new SecretKeySpec(key.length == 0 ? new byte[1] : key, HMAC));
    return mac;
  }
}
