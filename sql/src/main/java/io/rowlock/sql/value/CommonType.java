package io.rowlock.sql.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the type that holds the values of two others. */
final class CommonType {
  private static final List<TypeKind> INTEGERS =
      List.of(
          TypeKind.TINYINT, TypeKind.SMALLINT, TypeKind.MEDIUMINT, TypeKind.INT, TypeKind.BIGINT);

  private CommonType() {}

  static SqlType of(SqlType left, SqlType right) {
    TypeKind a = left.kind();
    TypeKind b = right.kind();
    if (a == TypeKind.NULL) {
      return right;
    }
    if (b == TypeKind.NULL || left.equals(right)) {
      return left;
    }
    if (a.isNumeric() && b.isNumeric()) {
      return number(left, right);
    }
    if (a.isTemporal() && b.isTemporal()) {
      return SqlType.sized(
          a == b ? a : TypeKind.DATETIME, 0, Math.max(left.scale(), right.scale()));
    }
    return SqlType.string(
        Math.max(left.maxTextLength(), right.maxTextLength()), collation(left, right));
  }

  private static SqlType number(SqlType left, SqlType right) {
    if (left.kind().family() == TypeKind.Family.REAL
        || right.kind().family() == TypeKind.Family.REAL) {
      return staysFloat(left) && staysFloat(right) ? SqlType.FLOAT : SqlType.DOUBLE;
    }
    if (left.kind().isInteger() && right.kind().isInteger()) {
      boolean unsigned = left.unsigned() && right.unsigned();
      long bytes = Math.max(bytesNeeded(left, unsigned), bytesNeeded(right, unsigned));
      for (TypeKind kind : INTEGERS) {
        if (kind.maxBytes() >= bytes) {
          return unsigned ? SqlType.of(kind).asUnsigned() : SqlType.of(kind);
        }
      }
    }
    int scale = Math.max(left.scale(), right.scale());
    int whole = Math.max(left.precision() - left.scale(), right.precision() - right.scale());
    return SqlType.decimal(whole + scale, scale);
  }

  /**
   * MySQL widens a FLOAT for an INT, but not for a BIGINT, which is the type of a literal such as
   * 0.
   */
  private static boolean staysFloat(SqlType type) {
    TypeKind kind = type.kind();
    return kind == TypeKind.FLOAT
        || (kind.isInteger() && kind != TypeKind.INT && kind != TypeKind.BIT);
  }

  private static long bytesNeeded(SqlType type, boolean inUnsigned) {
    return type.kind().maxBytes() + (type.unsigned() && !inUnsigned ? 1 : 0);
  }

  /** Bytes win over text, a wider character set over a narrower, and then an exact collation. */
  private static Collation collation(SqlType left, SqlType right) {
    Collation a = ownCollation(left);
    Collation b = ownCollation(right);
    if (a == null || b == null) {
      return a != null ? a : b != null ? b : Collation.DEFAULT;
    }
    int wider = a.characterSet().compareTo(b.characterSet());
    if (wider != 0 && a.characterSet().isCodePage() && b.characterSet().isCodePage()) {
      return Collation.DEFAULT;
    }
    return wider < 0 || (wider == 0 && b.isExact() && !a.isExact()) ? b : a;
  }

  private static @Nullable Collation ownCollation(SqlType type) {
    if (type.kind() == TypeKind.JSON) {
      return Collation.UTF8MB4_BIN;
    }
    return type.kind().isString() ? type.collation() : null;
  }
}
