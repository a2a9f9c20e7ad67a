package io.rowlock.query.plan;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** A statement is well formed, but makes no sense. */
public enum PlanError implements ErrorCode {
  UNKNOWN_TABLE(1051, "42S02", "Unknown table '%s'"),
  AMBIGUOUS_COLUMN(1052, "23000", "Column '%s' in %s is ambiguous"),
  NOT_GROUPED(
      1055,
      "42000",
      "Expression #%s of %s is not in GROUP BY clause and contains nonaggregated column '%s' which is not functionally dependent on columns in GROUP BY clause; this is incompatible with sql_mode=only_full_group_by"),
  CANNOT_GROUP_ON(1056, "42000", "Can't group on '%s'"),
  DUPLICATE_COLUMN(1060, "42S21", "Duplicate column name '%s'"),
  DUPLICATE_ALIAS(1066, "42000", "Not unique table/alias: '%s'"),
  NO_TABLES(1096, "HY000", "No tables used"),
  UNKNOWN_TARGET(1109, "42S02", "Unknown table '%s' in MULTI DELETE"),
  COLUMN_TWICE(1110, "42000", "Column '%s' specified twice"),
  MISPLACED_AGGREGATE(1111, "HY000", "Invalid use of group function"),
  TOO_MANY_TABLES(
      1116, "HY000", ErrorKind.LIMIT, "Too many tables; Rowlock can only use %s tables in %s"),
  TOO_MANY_COLUMNS(1117, "42000", ErrorKind.LIMIT, "Too many columns"),
  VALUE_COUNT(1136, "21S01", "Column count doesn't match value count at row %s"),
  NOT_AGGREGATED(
      1140,
      "42000",
      "In aggregated query without GROUP BY, expression #%s of %s contains nonaggregated column '%s'; this is incompatible with sql_mode=only_full_group_by"),
  UNSAFE_WRITE(
      1175,
      "HY000",
      "You are using safe update mode and you tried to update a table without a WHERE that uses a KEY column."),
  UNKNOWN_INDEX(1176, "42000", "Key '%s' doesn't exist in table '%s'"),
  BAD_ARGUMENT(1210, "HY000", "Incorrect arguments to %s"),
  UNION_WIDTH(1222, "21000", "The used SELECT statements have a different number of columns"),
  OPERAND_WIDTH(1241, "21000", "Operand should contain %s column(s)"),
  TABLE_IN_UNION_ORDER(
      1250, "42000", "Table '%s' from one of the SELECTs cannot be used in global ORDER clause"),
  NOT_UPDATABLE(1288, "HY000", "The target table %s of the %s is not updatable"),
  COLUMN_NOT_UPDATABLE(1348, "HY000", "Column '%s' is not updatable"),
  VIEW_ON_TEMPORARY(1352, "HY000", "View's SELECT refers to a temporary table '%s'"),
  COLUMN_LIST_WIDTH(
      1353,
      "HY000",
      "In definition of view, derived table or common table expression, SELECT list and column names list have different column counts"),
  INVALID_VIEW(
      1356,
      "HY000",
      "View '%s' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them"),
  DELETE_FROM_JOIN_VIEW(1395, "HY000", "Can not delete from join view '%s'"),
  TOO_DEEP(1436, "HY000", ErrorKind.LIMIT, "The statement is too complex: %s"),
  VIEW_RECURSION(1462, "HY000", "`%s`.`%s` contains view recursion"),
  NOT_INSERTABLE(1471, "HY000", "The target table %s of the INSERT is not insertable-into"),
  AGGREGATE_ONLY_IN_ORDER(
      3029,
      "HY000",
      "ORDER BY contains aggregate function and applies to the result of a non-aggregated query"),
  ORDER_NOT_SELECTED(
      3065,
      "HY000",
      "Expression #%s of ORDER BY clause is not in SELECT list, references column '%s' which is not in SELECT list; this is incompatible with DISTINCT"),
  NOT_ALLOWED_IN_DEFINITION(
      3102,
      "HY000",
      "Expression of a column or check of table '%s' contains a disallowed function."),
  GENERATED_COLUMN_ASSIGNED(
      3105, "HY000", "The value specified for generated column '%s' in table '%s' is not allowed."),
  MISPLACED_TIME_LIMIT(
      3125,
      "HY000",
      "MAX_EXECUTION_TIME hint is supported by top-level standalone SELECT statements only"),
  UNKNOWN_NAME_IN_HINT(3128, "HY000", "Unresolved name `%s` for %s hint"),
  UNKNOWN_LOCK_TARGET(3568, "HY000", "Unresolved table name `%s` in locking clause."),
  LOCKED_TWICE(3569, "HY000", "Table `%s` appears in multiple locking clauses."),
  RECURSION_WITHOUT_UNION(
      3573, "HY000", "Recursive Common Table Expression '%s' should contain a UNION"),
  RECURSION_WITHOUT_ANCHOR(
      3574,
      "HY000",
      "Recursive Common Table Expression '%s' should have one or more non-recursive query blocks followed by one or more recursive ones"),
  RECURSION_WITH_AGGREGATE(
      3575,
      "HY000",
      "Recursive Common Table Expression '%s' can contain neither aggregation nor window functions in recursive query block"),
  RECURSION_PADDED(
      3576,
      "HY000",
      "In recursive query block of Recursive Common Table Expression '%s', the recursive table must not be in the right argument of a LEFT JOIN"),
  RECURSIVE_TWICE(
      3577,
      "HY000",
      "In recursive query block of Recursive Common Table Expression '%s', the recursive table must be referenced only once, and not in any subquery"),
  NOT_A_ROLLUP_KEY(3602, "HY000", "Argument #%s of GROUPING function is not in GROUP BY"),
  EMPTY_ROW(
      3942,
      "HY000",
      "Each row of a VALUES clause must have at least one column, unless when used as source in an INSERT statement."),
  DEFAULT_IN_ROW(
      3943,
      "HY000",
      "A VALUES clause cannot use DEFAULT values, unless used as a source in an INSERT statement.");

  private final Definition definition;

  PlanError(int number, String sqlState, String format) {
    this(number, sqlState, ErrorKind.REQUEST, format);
  }

  PlanError(int number, String sqlState, ErrorKind kind, String format) {
    definition = new Definition(number, sqlState, kind, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
