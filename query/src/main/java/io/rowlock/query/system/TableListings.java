package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.bind.StatementBinder;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Database;
import io.rowlock.query.table.Counter;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.value.Collation;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables of {@code information_schema} that describe schemas, tables, indexes and views. */
final class TableListings {
  /** Tools test for this name before they rely on transactions, row locks or foreign keys. */
  static final String ENGINE = "InnoDB";

  /** MySQL gives every table this number, which was once that of a file format. */
  private static final int TABLE_VERSION = 10;

  static final Listing<SchemaDefinition> SCHEMATA =
      Listing.<SchemaDefinition>information("SCHEMATA")
          .constant("CATALOG_NAME", "def")
          .text("SCHEMA_NAME", SchemaDefinition::name)
          .text("DEFAULT_CHARACTER_SET_NAME", schema -> schema.collation().characterSet().sqlName())
          .text("DEFAULT_COLLATION_NAME", schema -> schema.collation().name())
          .constant("DEFAULT_ENCRYPTION", "NO");

  private TableListings() {}

  static Listing<VisibleCatalog.Entry> tables(VisibleCatalog visible) {
    Database database = visible.invocation().database();
    return Listing.<VisibleCatalog.Entry>information("TABLES")
        .object("TABLE", VisibleCatalog.Entry::name)
        .text("TABLE_TYPE", VisibleCatalog.Entry::type)
        .text("ENGINE", entry -> ofTable(entry, table -> ENGINE))
        .number("VERSION", entry -> ofTable(entry, table -> TABLE_VERSION))
        .text("ROW_FORMAT", entry -> ofTable(entry, table -> "Dynamic"))
        .number(
            "TABLE_ROWS",
            entry -> ofTable(entry, table -> database.tables().rowCount(table.tree())))
        .number("AUTO_INCREMENT", entry -> ofTable(entry, table -> nextAutoValue(database, table)))
        .text("TABLE_COLLATION", entry -> ofTable(entry, table -> table.collation().name()))
        .text("CREATE_OPTIONS", entry -> entry.relation() instanceof ViewDefinition ? null : "")
        .text(
            "TABLE_COMMENT",
            entry ->
                entry.relation() instanceof TableDefinition table
                    ? table.comment()
                    : entry.relation() == null ? "" : "VIEW");
  }

  /** As in MySQL, a table without partitions has one row here. */
  static SystemTable partitions(VisibleCatalog visible) {
    return Listing.<TableDefinition>information("PARTITIONS")
        .object("TABLE", TableDefinition::name)
        .number(
            "TABLE_ROWS", table -> visible.invocation().database().tables().rowCount(table.tree()))
        .constant("PARTITION_COMMENT", "")
        .constant("NODEGROUP", "")
        .aboutTables(visible::tables);
  }

  static Listing<VisibleCatalog.IndexPart> statistics(VisibleCatalog visible) {
    return Listing.<VisibleCatalog.IndexPart>information("STATISTICS")
        .object("TABLE", part -> part.table().name())
        .number("NON_UNIQUE", part -> part.index().unique() ? 0 : 1)
        .text("INDEX_SCHEMA", part -> part.table().name().schema())
        .text("INDEX_NAME", part -> part.index().name())
        .number("SEQ_IN_INDEX", VisibleCatalog.IndexPart::position)
        .text("COLUMN_NAME", part -> isOnExpression(part) ? null : part.column().name())
        .text("COLLATION", part -> part.part().descending() ? "D" : "A")
        .number("CARDINALITY", part -> cardinalityOf(part, visible.invocation().database()))
        .number(
            "SUB_PART", part -> part.part().prefixLength() == 0 ? null : part.part().prefixLength())
        .text("NULLABLE", part -> part.column().nullable() ? "YES" : "")
        .constant("INDEX_TYPE", "BTREE")
        .constant("COMMENT", "")
        .text("INDEX_COMMENT", part -> part.index().comment())
        .yesNo("IS_VISIBLE", part -> part.index().visible())
        .text(
            "EXPRESSION",
            part ->
                isOnExpression(part)
                    ? ColumnListings.escaped(
                        new CreateStatements(Notation.DEFAULT)
                            .keyExpression(part.column(), part.part()))
                    : null);
  }

  static SystemTable views(VisibleCatalog visible) {
    Principal reader = visible.invocation().principal();
    return Listing.<ViewDefinition>information("VIEWS")
        .object("TABLE", ViewDefinition::name)
        .text(
            "VIEW_DEFINITION",
            view ->
                reader.has(Privilege.SHOW_VIEW, GrantTarget.of(view.name()))
                    ? new CreateStatements(Notation.DEFAULT).query(view, null)
                    : "")
        .text("CHECK_OPTION", view -> view.checkOption().name())
        .yesNo("IS_UPDATABLE", StatementBinder::isUpdatable)
        .text("DEFINER", view -> visible.listed(view.definer()))
        .text("SECURITY_TYPE", view -> view.security().name())
        .constant("CHARACTER_SET_CLIENT", Collation.DEFAULT.characterSet().sqlName())
        .constant("COLLATION_CONNECTION", Collation.DEFAULT.name())
        .aboutTables(visible::views);
  }

  /** Null if the table has no such column. */
  static @Nullable Long nextAutoValue(Database database, TableDefinition table) {
    boolean counts =
        table.columns().stream().anyMatch(column -> column.autoIncrement() && !column.isRowId());
    return counts
        ? database.tables().of(table).counter(Counter.Kind.AUTO_INCREMENT).last() + 1
        : null;
  }

  /** The number of distinct values is known only where each row has its own, or there is no row. */
  private static @Nullable Long cardinalityOf(VisibleCatalog.IndexPart part, Database database) {
    long rows = database.tables().rowCount(part.table().tree());
    IndexDefinition index = part.index();
    boolean identifies =
        index.unique()
            && part.position() == index.parts().size()
            && index.parts().stream()
                .noneMatch(each -> part.table().columns().get(each.column()).nullable());
    return identifies || rows == 0 ? rows : null;
  }

  /** As in MySQL, a collection's index is on columns, unless it is on the elements of an array. */
  private static boolean isOnExpression(VisibleCatalog.IndexPart part) {
    return part.column().hidden() && !CreateStatements.isOnPath(part.table(), part.part());
  }

  private static <V> @Nullable V ofTable(
      VisibleCatalog.Entry entry, Function<TableDefinition, @Nullable V> value) {
    return entry.relation() instanceof TableDefinition table ? value.apply(table) : null;
  }
}
