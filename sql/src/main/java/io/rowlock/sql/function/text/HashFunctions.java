package io.rowlock.sql.function.text;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** Digests and checksums. */
public final class HashFunctions {
  private HashFunctions() {}

  public static void register(Registry registry) {
    registry.add("md5", 1, 1, args -> args.partial(SqlType.varchar(32), in -> digest("MD5", in)));
    registry.add(
        "sha1, sha", 1, 1, args -> args.partial(SqlType.varchar(40), in -> digest("SHA-1", in)));
    registry.add("sha2", 2, 2, args -> args.partial(SqlType.varchar(128), HashFunctions::sha2));
    registry.add("crc32", 1, 1, args -> args.total(SqlType.INT.asUnsigned(), HashFunctions::crc32));
  }

  private static Value sha2(Operands in) {
    long bits = in.integer(1);
    if (bits != 0 && bits != 224 && bits != 256 && bits != 384 && bits != 512) {
      return in.fail(FunctionError.WRONG_PARAMETERS.error(in.name()));
    }
    return digest("SHA-" + (bits == 0 ? 256 : bits), in);
  }

  private static Value digest(String algorithm, Operands in) {
    try {
      return Value.of(
          HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(in.bytes(0))));
    } catch (NoSuchAlgorithmException absent) {
      throw GeneralError.NOT_SUPPORTED.error(algorithm + " on this Java runtime");
    }
  }

  private static Value crc32(Operands in) {
    CRC32 checksum = new CRC32();
    checksum.update(in.bytes(0));
    return Value.ofUnsigned(checksum.getValue());
  }
}
