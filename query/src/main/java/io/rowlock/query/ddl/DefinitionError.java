package io.rowlock.query.ddl;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A definition is wrong, or clashes with what exists. */
public enum DefinitionError implements ErrorCode {
  SCHEMA_EXISTS(1007, "HY000", "Can't create database '%s'; database exists"),
  NO_SCHEMA_TO_DROP(1008, "HY000", "Can't drop database '%s'; database doesn't exist"),
  TABLE_EXISTS(1050, "42S01", "Table '%s' already exists"),
  DUPLICATE_INDEX(1061, "42000", "Duplicate key name '%s'"),
  SECOND_PRIMARY_KEY(1068, "42000", "Multiple primary key defined"),
  TOO_MANY_INDEXES(1069, "42000", ErrorKind.LIMIT, "Too many keys specified; max %s keys allowed"),
  TOO_MANY_CONSTRAINTS(
      1069, "42000", ErrorKind.LIMIT, "Too many checks and foreign keys specified; max %s allowed"),
  TOO_MANY_PARTS(
      1070, "42000", ErrorKind.LIMIT, "Too many key parts specified; max %s parts allowed"),
  NO_KEY_COLUMN(1072, "42000", "Key column '%s' doesn't exist in table"),
  BAD_AUTO_COLUMN(
      1075,
      "42000",
      "Incorrect table definition; there can be only one auto column and it must be defined as a key"),
  BAD_PREFIX(
      1089,
      "HY000",
      "Incorrect prefix key; the used key part isn't a string, or the used length is longer than the key part"),
  LAST_COLUMN(
      1090, "42000", "You can't delete all columns with ALTER TABLE; use DROP TABLE instead"),
  NOTHING_TO_DROP(1091, "42000", "Can't DROP '%s'; check that column/key exists"),
  BAD_SCHEMA_NAME(1102, "42000", "Incorrect database name '%s'"),
  BAD_TABLE_NAME(1103, "42000", "Incorrect table name '%s'"),
  NO_COLUMNS(1113, "42000", "A table must have at least 1 column"),
  NULL_IN_OLD_ROW(1138, "22004", "Invalid use of NULL value in column '%s'"),
  BAD_COLUMN_NAME(1166, "42000", "Incorrect column name '%s'"),
  PREFIX_NEEDED(
      1170, "42000", "BLOB/TEXT column '%s' used in key specification without a key length"),
  NULL_IN_PRIMARY_KEY(
      1171,
      "42000",
      "All parts of a PRIMARY KEY must be NOT NULL; if you need NULL in a key, use UNIQUE instead"),
  TEMPORARY_FOREIGN_KEY(1215, "HY000", "Cannot add foreign key constraint to a temporary table"),
  FOREIGN_KEY_WIDTH(
      1239,
      "42000",
      "Incorrect foreign key definition for '%s': Key reference and table reference don't match"),
  BAD_INDEX_NAME(1280, "42000", "Incorrect index name '%s'"),
  NO_ZERO_DATE(1292, "22007", "Incorrect date value: '0000-00-00' for column '%s' at row %s"),
  PROCEDURE_EXISTS(1304, "42000", "PROCEDURE %s already exists"),
  WRONG_KIND(1347, "HY000", "'%s' is not %s"),
  CHECK_ON_FIXED_VIEW(1368, "HY000", "CHECK OPTION on non-updatable view '%s'"),
  BAD_PROCEDURE_NAME(1458, "42000", "Incorrect routine name '%s'"),
  OPTION_HAS_NO_EFFECT(
      1478, "HY000", "Rowlock has one way to store a table, so '%s' has no effect"),
  INDEX_NEEDED(1553, "HY000", "Cannot drop index '%s': needed in a foreign key constraint"),
  CANNOT_TRUNCATE(
      1701, "42000", "Cannot truncate a table referenced in a foreign key constraint (%s)"),
  NO_PARENT_INDEX(
      1822,
      "HY000",
      "Failed to add the foreign key constraint. Missing index for constraint '%s' in the referenced table '%s'"),
  NO_PARENT(1824, "HY000", "Failed to open the referenced table '%s'"),
  DUPLICATE_FOREIGN_KEY(1826, "HY000", "Duplicate foreign key constraint name '%s'"),
  COLUMN_IN_FOREIGN_KEY(
      1828, "HY000", "Cannot drop column '%s': needed in a foreign key constraint '%s'"),
  COLUMN_IS_REFERENCED(
      1829,
      "HY000",
      "Cannot drop column '%s': needed in a foreign key constraint '%s' of table '%s'"),
  SET_NULL_ON_NOT_NULL(
      1830,
      "HY000",
      "Column '%s' cannot be NOT NULL: needed in a foreign key constraint '%s' SET NULL"),
  ACTION_ON_GENERATED(
      3104,
      "HY000",
      "Cannot define foreign key '%s' with an action that would change a generated column."),
  NOT_FOR_GENERATED(3106, "HY000", "'%s' is not supported for generated columns."),
  FORWARD_REFERENCE(
      3107, "HY000", "Generated column can refer only to generated columns defined prior to it."),
  COLUMN_HAS_DEPENDENT(
      3108, "HY000", "Column '%s' has a generated column or check constraint dependency."),
  REFERS_TO_AUTO_COLUMN(
      3109, "HY000", "Generated column or check '%s' cannot refer to auto-increment column."),
  JSON_AS_KEY(
      3152,
      "42000",
      "JSON column '%s' supports indexing only via generated columns on a specified JSON path."),
  INVISIBLE_PRIMARY_KEY(3522, "HY000", "A primary key index cannot be invisible."),
  TABLE_IS_REFERENCED(
      3730,
      "HY000",
      "Cannot drop table '%s' referenced by a foreign key constraint '%s' on table '%s'."),
  NO_PARENT_COLUMN(
      3734,
      "HY000",
      "Failed to add the foreign key constraint. Missing column '%s' for constraint '%s' in the referenced table '%s'"),
  KEY_NOT_DETERMINISTIC(
      3758, "HY000", "Expression of a functional index contains a disallowed function: %s."),
  NOT_DETERMINISTIC(
      3763,
      "HY000",
      "Expression of generated column or check '%s' contains a disallowed function: %s."),
  DEFAULT_FROM_LATER_COLUMN(
      3767,
      "HY000",
      "Default value expression of column '%s' cannot refer to a later column that is generated or has an expression as its default."),
  DEFAULT_FROM_AUTO_COLUMN(
      3768,
      "HY000",
      "Default value expression of column '%s' cannot refer to an auto-increment column."),
  QUERY_IN_DEFAULT(3769, "HY000", "Default value expression of column '%s' contains a subquery."),
  REFERS_TO_VARIABLE(
      3772, "HY000", "The expression of '%s' cannot refer to user or system variables."),
  INCOMPATIBLE_COLUMNS(
      3780,
      "HY000",
      "Referencing column '%s' and referenced column '%s' in foreign key constraint '%s' are incompatible."),
  NO_SUCH_CHECK(3821, "HY000", "Check constraint '%s' is not found in the table."),
  DUPLICATE_CHECK(3822, "HY000", "Duplicate check constraint name '%s'."),
  NO_VISIBLE_COLUMN(4028, "HY000", "A table must have at least one visible column."),
  NOT_A_COLLECTION(5156, "HY000", "Table '%s' exists but is not a collection");

  private final Definition definition;

  DefinitionError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  DefinitionError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
