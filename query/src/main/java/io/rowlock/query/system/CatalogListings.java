package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.Planner;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Database;
import io.rowlock.query.table.Counter;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables of {@code information_schema} that describe schemas, tables, views and procedures. */
final class CatalogListings {
  static final String ENGINE = "Rowlock";
  static final String CATALOG = "def";

  static final Listing<SchemaDefinition> SCHEMATA =
      new Listing<SchemaDefinition>()
          .name("CATALOG_NAME", schema -> CATALOG)
          .name("SCHEMA_NAME", SchemaDefinition::name)
          .text("DEFAULT_CHARACTER_SET_NAME", schema -> schema.collation().characterSet().sqlName())
          .text("DEFAULT_COLLATION_NAME", schema -> schema.collation().name());

  static final Listing<VisibleCatalog.Column> COLUMNS =
      named("TABLE", VisibleCatalog.Column::table)
          .text("COLUMN_NAME", column -> column.definition().name())
          .number("ORDINAL_POSITION", VisibleCatalog.Column::position)
          .longText("COLUMN_DEFAULT", column -> defaultOf(column.definition()))
          .yesNo("IS_NULLABLE", column -> column.definition().nullable())
          .text("DATA_TYPE", column -> typeOf(column).sql().replaceFirst("(?s)[( ].*", ""))
          .number(
              "CHARACTER_MAXIMUM_LENGTH",
              column -> typeOf(column).kind().isString() ? typeOf(column).displayLength() : null)
          .number("CHARACTER_OCTET_LENGTH", column -> octetsOf(typeOf(column)))
          .number("NUMERIC_PRECISION", column -> precisionOf(typeOf(column)))
          .number(
              "NUMERIC_SCALE",
              column ->
                  typeOf(column).kind().isNumeric()
                          && typeOf(column).scale() != SqlType.FLOATING
                          && typeOf(column).kind() != TypeKind.BIT
                          && typeOf(column).kind() != TypeKind.YEAR
                      ? typeOf(column).scale()
                      : null)
          .number(
              "DATETIME_PRECISION",
              column ->
                  typeOf(column).kind().isTemporal() && typeOf(column).kind() != TypeKind.DATE
                      ? typeOf(column).scale()
                      : null)
          .text(
              "CHARACTER_SET_NAME",
              column ->
                  typeOf(column).kind().isText()
                      ? typeOf(column).collation().characterSet().sqlName()
                      : null)
          .text(
              "COLLATION_NAME",
              column -> typeOf(column).kind().isText() ? typeOf(column).collation().name() : null)
          .longText("COLUMN_TYPE", column -> typeOf(column).sql())
          .text(
              "COLUMN_KEY",
              column ->
                  column.key() == ResultColumn.Key.NONE ? "" : column.key().name().substring(0, 3))
          .text("EXTRA", column -> extraOf(column.definition()))
          .unknown("PRIVILEGES")
          .longText("COLUMN_COMMENT", column -> column.definition().comment())
          .longText("GENERATION_EXPRESSION", column -> generationOf(column.definition()))
          .unknown("SRS_ID");

  static final Listing<VisibleCatalog.IndexPart> STATISTICS =
      CatalogListings.<VisibleCatalog.IndexPart>named("TABLE", part -> part.table().name())
          .number("NON_UNIQUE", part -> part.index().unique() ? 0 : 1)
          .name("INDEX_SCHEMA", part -> part.table().name().schema())
          .text("INDEX_NAME", part -> part.index().name())
          .number("SEQ_IN_INDEX", VisibleCatalog.IndexPart::position)
          .text("COLUMN_NAME", part -> isOnExpression(part) ? null : part.column().name())
          .text("COLLATION", part -> part.part().descending() ? "D" : "A")
          .number("CARDINALITY", part -> null)
          .number(
              "SUB_PART",
              part -> part.part().prefixLength() == 0 ? null : part.part().prefixLength())
          .text("PACKED", part -> null)
          .text("NULLABLE", part -> part.column().nullable() ? "YES" : "")
          .text("INDEX_TYPE", part -> "BTREE")
          .text("COMMENT", part -> "")
          .longText("INDEX_COMMENT", part -> part.index().comment())
          .yesNo("IS_VISIBLE", part -> part.index().visible())
          .longText(
              "EXPRESSION",
              part ->
                  isOnExpression(part)
                      ? CreateStatements.keyExpression(
                          part.column(), part.part(), CatalogListings::listed)
                      : null);

  private CatalogListings() {}

  /** As in MySQL, a collection's index is on columns, unless it is on the elements of an array. */
  private static boolean isOnExpression(VisibleCatalog.IndexPart part) {
    return part.column().hidden()
        && (!part.column().isIndexedPath() || part.part().elementType() != null);
  }

  /** A call as MySQL lists it: with no spaces, and each string introduced and escaped once more. */
  private static String listed(Expression expression) {
    String sql = SqlWriter.write(expression);
    if (expression instanceof Expression.Literal && sql.startsWith("'")) {
      return "_utf8mb4" + sql.replace("\\", "\\\\").replace("'", "\\'");
    }
    if (expression instanceof Expression.Call call
        && sql.equals(called(call, SqlWriter::write, ", "))) {
      return called(call, CatalogListings::listed, ",");
    }
    return sql;
  }

  private static String called(
      Expression.Call call, Function<Expression, String> writer, String comma) {
    return call.arguments().stream()
        .map(writer)
        .collect(Collectors.joining(comma, call.name() + "(", ")"));
  }

  static Listing<Relation> tables(Database database) {
    return named("TABLE", Relation::name)
        .text("TABLE_TYPE", relation -> relation instanceof TableDefinition ? "BASE TABLE" : "VIEW")
        .text("ENGINE", relation -> relation instanceof TableDefinition ? ENGINE : null)
        .number(
            "VERSION",
            relation -> relation instanceof TableDefinition table ? table.version() : null)
        .unknown("ROW_FORMAT")
        .number(
            "TABLE_ROWS",
            relation ->
                relation instanceof TableDefinition table
                    ? database.tables().rowCount(table.tree())
                    : null)
        .unknown("AVG_ROW_LENGTH", "DATA_LENGTH", "MAX_DATA_LENGTH", "INDEX_LENGTH", "DATA_FREE")
        .number(
            "AUTO_INCREMENT",
            relation ->
                relation instanceof TableDefinition table ? nextAutoValue(database, table) : null)
        .unknown("CREATE_TIME", "UPDATE_TIME", "CHECK_TIME")
        .text(
            "TABLE_COLLATION",
            relation -> relation instanceof TableDefinition table ? table.collation().name() : null)
        .unknown("CHECKSUM")
        .text("CREATE_OPTIONS", relation -> relation instanceof TableDefinition ? "" : null)
        .longText(
            "TABLE_COMMENT",
            relation -> relation instanceof TableDefinition table ? table.comment() : "VIEW");
  }

  static Listing<ViewDefinition> views(Principal reader) {
    return named("TABLE", ViewDefinition::name)
        .longText(
            "VIEW_DEFINITION",
            view ->
                reader.has(Privilege.SHOW_VIEW, GrantTarget.of(view.name()))
                    ? SqlWriter.write(view.query())
                    : "")
        .text("CHECK_OPTION", view -> view.checkOption().name())
        .yesNo("IS_UPDATABLE", Planner::isUpdatable)
        .text("DEFINER", view -> view.definer().user() + "@" + view.definer().host())
        .text("SECURITY_TYPE", view -> view.security().name())
        .text("CHARACTER_SET_CLIENT", view -> Collation.DEFAULT.characterSet().sqlName())
        .text("COLLATION_CONNECTION", view -> Collation.DEFAULT.name());
  }

  static Listing<ProcedureDefinition> routines(Principal reader) {
    return named("ROUTINE", ProcedureDefinition::name)
        .name("SPECIFIC_NAME", procedure -> procedure.name().name())
        .text("ROUTINE_TYPE", procedure -> "PROCEDURE")
        .longText(
            "ROUTINE_DEFINITION",
            procedure -> mayRead(reader, procedure) ? procedure.parse().bodyText() : null)
        .text("SECURITY_TYPE", procedure -> procedure.parse().security().name())
        .longText("ROUTINE_COMMENT", procedure -> procedure.parse().comment())
        .text(
            "DEFINER", procedure -> procedure.definer().user() + "@" + procedure.definer().host());
  }

  static boolean mayRead(Principal reader, ProcedureDefinition procedure) {
    return reader.account().equals(procedure.definer())
        || reader.has(Privilege.ALTER_ROUTINE, GrantTarget.of(procedure.name().schema()));
  }

  /** Null if the table has no such column. */
  static @Nullable Long nextAutoValue(Database database, TableDefinition table) {
    boolean counts =
        table.columns().stream().anyMatch(column -> column.autoIncrement() && !column.isRowId());
    return counts
        ? database.tables().of(table).counter(Counter.Kind.AUTO_INCREMENT).last() + 1
        : null;
  }

  /** The three columns that name an object. */
  static <T> Listing<T> named(String prefix, Function<T, ObjectName> name) {
    return new Listing<T>()
        .name(prefix + "_CATALOG", item -> CATALOG)
        .name(prefix + "_SCHEMA", item -> name.apply(item).schema())
        .name(prefix + "_NAME", item -> name.apply(item).name());
  }

  private static SqlType typeOf(VisibleCatalog.Column column) {
    return column.definition().type();
  }

  private static @Nullable Integer precisionOf(SqlType type) {
    if (type.kind() == TypeKind.BIT || type.kind().family() == TypeKind.Family.REAL) {
      return Math.toIntExact(type.displayLength());
    }
    return type.kind().isNumeric() && type.kind() != TypeKind.YEAR && type.precision() > 0
        ? type.precision()
        : null;
  }

  private static @Nullable Long octetsOf(SqlType type) {
    if (!type.kind().isString()) {
      return null;
    }
    return type.kind().isLob()
        ? type.kind().maxBytes()
        : (long) type.displayLength() * type.collation().characterSet().maxBytesPerCharacter();
  }

  private static @Nullable String defaultOf(ColumnDefinition column) {
    if (column.defaultValue() instanceof Expression.Literal literal) {
      Value value =
          new ValueAssignment(column.name(), column.type())
              .convert(literal.value(), literal.type(), 1, QuietEnvironment.STRICT);
      if (value.isNull()) {
        return null;
      }
      return column.type().kind() == TypeKind.BIT
          ? "b'" + Long.toBinaryString(value.toLong()) + "'"
          : value.text();
    }
    return column.defaultValue() == null
        ? null
        : CreateStatements.defaultExpression(column.defaultValue(), column.type());
  }

  private static String generationOf(ColumnDefinition column) {
    return column.generated() == null ? "" : SqlWriter.write(column.generated().expression());
  }

  private static String extraOf(ColumnDefinition column) {
    return (attributesOf(column) + (column.isVisible() ? "" : " INVISIBLE")).strip();
  }

  private static String attributesOf(ColumnDefinition column) {
    if (column.generated() != null) {
      return column.isVirtual() ? "VIRTUAL GENERATED" : "STORED GENERATED";
    }

    return ((column.autoIncrement() ? "auto_increment" : "")
            + (column.hasComputedDefault() ? "DEFAULT_GENERATED" : "")
            + (column.onUpdateNow() ? " on update " + CreateStatements.now(column.type()) : ""))
        .strip();
  }
}
