package io.rowlock.query.ddl;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import org.jspecify.annotations.Nullable;

/** A column while its table is being defined. Keys refer to it, so they follow it when it moves. */
final class DraftColumn {
  /** Marks a column that the old table did not have. */
  static final int NEW = -1;

  /** Its place in the old table. */
  final int origin;

  ColumnDefinition definition;

  /** Whether it was declared NULL in so many words. */
  boolean declaredNull;

  DraftColumn(int origin, ColumnDefinition definition) {
    this.origin = origin;
    this.definition = definition;
  }

  String name() {
    return definition.name();
  }

  static ColumnDefinition define(ColumnDeclaration declared, Collation table) {
    SqlType type =
        switch (declared.collationSource()) {
          case TYPE -> declared.type();
          case TABLE -> declared.type().withCollation(table);
          case TABLE_BINARY ->
              declared.type().withCollation(table.characterSet().binaryCollation());
        };
    boolean nullable =
        declared.nullability() != ColumnDeclaration.Nullability.NOT_NULL
            && !declared.autoIncrement();
    return new ColumnDefinition(
        Identifiers.check(declared.name(), DefinitionError.BAD_COLUMN_NAME),
        type,
        nullable,
        nullable || declared.autoIncrement()
            ? unlessNull(declared.defaultValue())
            : declared.defaultValue(),
        declared.onUpdateNow(),
        declared.autoIncrement(),
        declared.generated(),
        ColumnDefinition.Visibility.of(declared.visible()),
        declared.comment());
  }

  /** DEFAULT NULL says no more than no default does. */
  static @Nullable Expression unlessNull(@Nullable Expression value) {
    return value instanceof Expression.Literal literal && literal.value().isNull() ? null : value;
  }

  /**
   * Takes over the order of a column whose collation has the same name, if it is a former one. Two
   * columns that are declared alike can then always be the two ends of a foreign key.
   */
  void orderAs(SqlType other) {
    Collation collation = other.collation();
    if (collation.isFormer() && collation.name().equals(definition.type().collation().name())) {
      change(
          name(),
          definition.type().withCollation(collation),
          definition.nullable(),
          definition.defaultValue());
    }
  }

  void change(String name, SqlType type, boolean nullable, @Nullable Expression defaultValue) {
    ColumnDefinition old = definition;
    definition =
        new ColumnDefinition(
            name,
            type,
            nullable,
            defaultValue,
            old.onUpdateNow(),
            old.autoIncrement(),
            old.generated(),
            old.visibility(),
            old.comment());
  }
}
