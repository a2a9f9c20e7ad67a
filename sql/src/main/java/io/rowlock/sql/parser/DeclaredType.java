package io.rowlock.sql.parser;

import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.ColumnTypes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A type as it was written. It can be checked only once its collation is known, and that may come
 * later in the statement.
 *
 * @param length the first number in brackets, or {@link ColumnTypes#UNSPECIFIED}; likewise scale
 * @param binary whether the attribute {@code BINARY} asks for the character set's binary collation
 */
record DeclaredType(
    TypeKind kind,
    long length,
    long scale,
    boolean unsigned,
    boolean zerofill,
    List<String> labels,
    @Nullable String characterSet,
    @Nullable String collation,
    boolean binary) {

  /** A type that needs no more checking. */
  static DeclaredType of(SqlType type) {
    boolean temporal = type.kind().isTemporal();
    boolean decimal = type.kind() == TypeKind.DECIMAL;
    return new DeclaredType(
        type.kind(),
        temporal ? type.scale() : type.length() == 0 ? ColumnTypes.UNSPECIFIED : type.length(),
        decimal ? type.scale() : ColumnTypes.UNSPECIFIED,
        type.unsigned(),
        false,
        List.of(),
        null,
        type.kind().isText() ? type.collation().name() : null,
        false);
  }

  DeclaredType collated(String name) {
    return new DeclaredType(
        kind, length, scale, unsigned, zerofill, labels, characterSet, name, binary);
  }

  ColumnDeclaration.CollationSource collationSource() {
    if (!kind.isText() || characterSet != null || collation != null) {
      return ColumnDeclaration.CollationSource.TYPE;
    }
    return binary
        ? ColumnDeclaration.CollationSource.TABLE_BINARY
        : ColumnDeclaration.CollationSource.TABLE;
  }

  SqlType resolve(String column, Collation inherited) {
    Collation resolved = Collation.resolve(characterSet, collation, inherited);
    if (binary && collation == null) {
      resolved = resolved.characterSet().binaryCollation();
    }
    return ColumnTypes.declare(column, kind, length, scale, unsigned, zerofill, resolved, labels);
  }
}
