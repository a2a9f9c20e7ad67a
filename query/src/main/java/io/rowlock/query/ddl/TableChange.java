package io.rowlock.query.ddl;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Database;
import io.rowlock.query.table.Counter;
import io.rowlock.query.table.ForeignKeys;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.Table;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns a finished draft into a table: checks it, and builds whatever trees it needs. */
final class TableChange {
  private final SchemaChange change;
  private final Attempt attempt;
  private final Database database;
  private final TableDraft draft;
  private final @Nullable TableDefinition old;
  private final Environment env;

  TableChange(SchemaChange change, TableDraft draft) {
    this.change = change;
    this.attempt = change.attempt;
    this.database = change.invocation.database();
    this.draft = draft;
    this.old = draft.old;
    this.env =
        new QuietEnvironment(
            change.invocation.start(),
            change.invocation.session().settings().zone(),
            true,
            change.invocation.session().modes());
  }

  /**
   * @param query what fills a new table, if anything
   */
  TableDefinition apply(@Nullable Query query) {
    draft.settle();
    boolean rewrite = old == null || draft.rebuilds || !keepsRows(old) || lowersAutoValue(old);
    List<IndexDefinition> indexes = new ArrayList<>();
    List<IndexDefinition> toBuild = new ArrayList<>();
    List<IndexDefinition> declared = new ArrayList<>();
    for (DraftKey key : draft.keys) {
      boolean build = rewrite || !key.keepsEntries();
      IndexDefinition index =
          key.define(build ? newTree() : requireNonNull(key.origin).tree(), draft.columns, build);
      indexes.add(index);
      if (build) {
        toBuild.add(index);
      }
      if (key.origin == null || key.parts.stream().anyMatch(part -> isRetyped(part.column()))) {
        declared.add(index);
      }
    }
    TableDefinition definition =
        old == null
            ? draft.define(change.newId(), 1, indexes)
            : draft.define(old.id(), old.version() + 1, indexes);
    new ExpressionRules(definition).check();
    Table table = database.tables().compile(definition);
    new TableRules(definition, change.invocation.session().syntax().isThin())
        .check(table, declared, env);
    change.requireRoom(old, definition);
    change.replace(old, definition);
    checkForeignKeys(definition);

    if (old != null) {
      carryOver(database.tables().of(old), table, rewrite);
    }
    if (draft.nextAutoValue != null && draft.nextAutoValue != 0) {
      table.counter(Counter.Kind.AUTO_INCREMENT).use(attempt, draft.nextAutoValue - 1);
    }
    if (query != null) {
      fillFrom(query, table);
    }
    if (old != null || query != null) {
      table.secondaryIndexes().stream()
          .filter(index -> toBuild.contains(index.definition()))
          .forEach(index -> change.builder.fillIndex(table, index));
      verifyReferences(table);
    }
    return definition;
  }

  /** A counter only rises, so the rows must move to a tree with a new one. */
  private boolean lowersAutoValue(TableDefinition before) {
    return draft.nextAutoValue != null
        && Long.compareUnsigned(
                Math.max(1, draft.nextAutoValue),
                database.tables().of(before).counter(Counter.Kind.AUTO_INCREMENT).last())
            <= 0;
  }

  private TreeId newTree() {
    return new TreeId(change.newId());
  }

  private boolean isRetyped(DraftColumn column) {
    return old == null
        || column.origin == DraftColumn.NEW
        || !old.columns().get(column.origin).type().equals(column.definition.type());
  }

  /**
   * Whether the stored rows read rightly as they are: columns may only have been added that read as
   * NULL or are virtual.
   */
  private boolean keepsRows(TableDefinition before) {
    if (draft.columns.size() < before.columns().size() || !draft.keys.get(0).keepsEntries()) {
      return false;
    }
    for (int i = 0; i < draft.columns.size(); i++) {
      DraftColumn column = draft.columns.get(i);
      ColumnDefinition now = column.definition;
      boolean same =
          i < before.columns().size()
              ? column.origin == i
                  && !isRetyped(column)
                  && Objects.equals(now.generated(), before.columns().get(i).generated())
                  && (!now.autoIncrement() || before.columns().get(i).autoIncrement())
              : now.isVirtual()
                  || (now.nullable() && now.defaultValue() == null && now.generated() == null);
      if (!same) {
        return false;
      }
    }
    return before.indexes().stream().allMatch(index -> index.isUsable(before.columns()));
  }

  /** Rewrites the rows, or sees that they meet what is newly asked of them. */
  private void carryOver(Table before, Table after, boolean rewrite) {
    int[] origins = draft.columns.stream().mapToInt(column -> column.origin).toArray();
    RowConverter converter = new RowConverter(attempt, after, origins, env).forAlteration();
    Function<byte[], Value[]> convert =
        stored ->
            converter.convert(before.decode(stored), i -> before.column(i).definition().type());
    if (rewrite) {
      for (Counter.Kind kind : List.of(Counter.Kind.AUTO_INCREMENT, Counter.Kind.ROW_ID)) {
        if (before.counter(kind).last() != 0
            && (kind == Counter.Kind.ROW_ID || draft.nextAutoValue == null)) {
          after.counter(kind).use(attempt, before.counter(kind).last());
        }
      }
      change.builder.fillRows(
          after,
          rows ->
              change.builder.forEachRow(
                  before.tree(), (key, stored) -> rows.accept(convert.apply(stored))));
      change.affected(converter.rowCount());
    } else if (asksMore(before.definition(), after.definition())) {
      change.builder.forEachRow(
          before.tree(),
          (key, stored) -> {
            var unused = convert.apply(stored);
          });
    }
  }

  private static boolean asksMore(TableDefinition before, TableDefinition after) {
    for (int i = 0; i < after.columns().size(); i++) {
      ColumnDefinition column = after.columns().get(i);
      if (i >= before.columns().size()
          ? column.isVirtual()
          : before.columns().get(i).nullable() && !column.nullable()) {
        return true;
      }
    }
    return !before.checks().containsAll(after.checks())
        || !Objects.equals(before.validation(), after.validation())
        || before.isCollection() != after.isCollection();
  }

  private void fillFrom(Query query, Table table) {
    List<ResultColumn> columns = change.invocation.describe(query);
    int[] origins = new int[table.width()];
    Arrays.fill(origins, DraftColumn.NEW);
    for (int i = 0; i < columns.size(); i++) {
      origins[table.definition().columnIndex(columns.get(i).name())] = i;
    }
    RowConverter converter = new RowConverter(attempt, table, origins, env);
    change.builder.fillRows(
        table,
        rows ->
            change.invocation.forEachRow(
                attempt,
                query,
                (types, row) -> rows.accept(converter.convert(row, i -> types.get(i).type()))));
    change.affected(converter.rowCount());
  }

  /** Checks its own foreign keys, and those that point at it, which follow it if it was renamed. */
  private void checkForeignKeys(TableDefinition table) {
    if (old != null) {
      Map<String, String> renamed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      draft.columns.stream()
          .filter(column -> column.origin != DraftColumn.NEW)
          .forEach(column -> renamed.put(old.columns().get(column.origin).name(), column.name()));
      change.repointChildren(old.name(), table.name(), renamed);
    }
    TableDefinition self = change.lockTable(table.name());
    for (ForeignKeyDefinition key : self.foreignKeys()) {
      ForeignKeyRules.checkIndex(key, key.columns(), self, old);
      ForeignKeyRules.checkChild(key, self);
      if (change.find(key.parent()) instanceof TableDefinition) {
        ForeignKeyRules.check(key, self, change.lockTable(key.parent()), isNew(key));
      } else if (isNew(key) && change.checksForeignKeys()) {
        throw DefinitionError.NO_PARENT.error(key.parent().name());
      }
    }
    for (Catalog.Reference reference : change.referencesTo(table.name())) {
      ForeignKeyRules.check(reference.key(), reference.child(), self, old == null);
      ForeignKeyRules.checkIndex(reference.key(), reference.key().parentColumns(), self, old);
    }
  }

  private boolean isNew(ForeignKeyDefinition key) {
    return old == null
        || old.foreignKeys().stream()
            .noneMatch(
                before ->
                    before.name().equals(key.name())
                        && before.columns().equals(key.columns())
                        && before.parent().equals(key.parent()));
  }

  /** Sees that each row has its parent under the new foreign keys. Both tables are locked whole. */
  private void verifyReferences(Table table) {
    for (ForeignKeyDefinition key : change.lockTable(table.definition().name()).foreignKeys()) {
      if (isNew(key) && change.checksForeignKeys()) {
        Table parent = database.tables().compile(change.lockTable(key.parent()));
        try (Snapshot snapshot = database.store().snapshot()) {
          change.builder.forEachRow(
              table.tree(),
              (rowKey, stored) ->
                  ForeignKeys.requireParent(snapshot, table, table.decode(stored), key, parent));
        }
      }
    }
  }
}
