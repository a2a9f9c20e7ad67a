package io.rowlock.query.ddl;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.TemporaryTables;
import io.rowlock.query.table.Counter;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.Collation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a change of the catalog. It takes the locks and checks the privileges, and later
 * calls see what earlier ones did.
 *
 * <p>A name is locked exclusively under a shared lock on its schema. A table is also locked
 * exclusively by its id, which waits for the transactions that have used it.
 *
 * <p>A change of the session's temporary tables sees only those, and locks no name.
 */
public final class SchemaChange {
  final Attempt attempt;
  final Invocation invocation;
  final TreeBuilder builder;

  /** Definitions that will be gone, or have another tree of rows, once this has committed. */
  private final List<TableDefinition> outdated = new ArrayList<>();

  /** Null if it is the catalog that changes. */
  private final @Nullable TemporaryTables temporary;

  private final Database database;
  private final CatalogStore catalogs;
  private final Map<ObjectName, Optional<Relation>> changed = new HashMap<>();

  /** Those among the changed that have foreign keys. */
  private final Map<ObjectName, TableDefinition> changedChildren = new HashMap<>();

  private final Map<String, SchemaDefinition> newSchemas = new HashMap<>();
  private final List<Warning> warnings = new ArrayList<>();
  private long affectedRows;
  private boolean hasSummary;

  SchemaChange(Attempt attempt, Invocation invocation, @Nullable TemporaryTables temporary) {
    this.temporary = temporary;
    this.attempt = attempt;
    this.invocation = invocation;
    this.database = invocation.database();
    this.catalogs = database.tables().catalogs();
    this.builder = new TreeBuilder(attempt, database, invocation.session().connection().memory());
  }

  /** The step, for writes that are to commit together with the change. */
  public Attempt attempt() {
    return attempt;
  }

  /** Locks the name, and says what has it. */
  public @Nullable Relation find(ObjectName name) {
    Optional<Relation> own = changed.get(name);
    if (temporary != null) {
      return own != null ? own.orElse(null) : temporary.find(name);
    }
    attempt.lock(CatalogStore.lockOnSchema(name.schema()), LockMode.SHARED);
    attempt.lock(CatalogStore.lockOnRelation(name), LockMode.EXCLUSIVE);
    return own != null ? own.orElse(null) : catalogs.current().relation(name);
  }

  /** Makes a schema in which a frontend keeps its tables, whatever the user's privileges. */
  public void ensureSchema(String name, Collation collation) {
    if (catalogs.current().schema(Name.of(name)) == null
        && lockSchema(name, LockMode.EXCLUSIVE) == null) {
      putSchema(new SchemaDefinition(name, collation));
    }
  }

  /** Makes a table. Its name is not held to the rules of SQL, nor is the privilege checked. */
  public TableDefinition createTable(ObjectName name, Consumer<TableDraft> define) {
    return createTable(name, define, null);
  }

  /** Runs CREATE TABLE. If it makes a table, the caller may add to the draft. */
  public void createTable(Definition.CreateTable statement, Consumer<TableDraft> more) {
    new TableStatements(this, invocation).create(statement, more);
  }

  /** Changes a table, rewriting its rows if need be. The privilege is not checked. */
  public TableDefinition alterTable(ObjectName name, Consumer<TableDraft> alter) {
    TableDraft draft = new TableDraft(lockTarget(name), database.tables().expressions());
    alter.accept(draft);
    if (!draft.name.equals(name)) {
      requireFree(draft.name);
    }
    return new TableChange(this, draft).apply(null);
  }

  /** Drops tables together, so they may refer to each other. The privilege is not checked. */
  public void dropTables(List<ObjectName> names) {
    List<TableDefinition> tables = names.stream().distinct().map(this::lockTarget).toList();
    tables.forEach(table -> replace(table, null));
    for (TableDefinition table : checksForeignKeys() ? tables : List.<TableDefinition>of()) {
      for (Catalog.Reference reference : referencesTo(table.name())) {
        throw DefinitionError.TABLE_IS_REFERENCED.error(
            table.name().name(), reference.key().name(), reference.child().name().name());
      }
    }
  }

  /** Gives the table new, empty trees. The privilege is not checked. */
  public void truncate(ObjectName name) {
    if (find(name) instanceof ViewDefinition) {
      throw CatalogError.NO_SUCH_TABLE.error(name);
    }
    TableDefinition table = lockTarget(name);
    for (Catalog.Reference reference : referencesTo(name)) {
      if (checksForeignKeys() && reference.child().id() != table.id()) {
        throw DefinitionError.CANNOT_TRUNCATE.error(
            "%s.%s, CONSTRAINT %s"
                .formatted(
                    SqlWriter.quoteName(reference.child().name().schema()),
                    SqlWriter.quoteName(reference.child().name().name()),
                    SqlWriter.quoteName(reference.key().name())));
      }
    }
    replace(
        table,
        table.withIndexes(
            table.indexes().stream()
                .map(
                    index ->
                        new IndexDefinition(
                            index.name(),
                            new TreeId(newId()),
                            index.unique(),
                            index.parts(),
                            index.visible(),
                            index.comment(),
                            IndexDefinition.keyVersionOf(index.parts(), table.columns())))
                .toList()));
  }

  /** Takes a failure that IF EXISTS or IF NOT EXISTS excuses as a note, and throws any other. */
  public void excuse(boolean excused, QueryException failure) {
    if (!excused) {
      throw failure;
    }
    warn(Warning.note(failure));
  }

  TableDefinition createTable(ObjectName name, Consumer<TableDraft> define, @Nullable Query query) {
    if (temporary == null) {
      invocation.session().tableLocks().requireCreatable(name);
    }
    TableDraft draft =
        new TableDraft(name, requireFree(name).collation(), database.tables().expressions());
    define.accept(draft);
    return new TableChange(this, draft).apply(query);
  }

  boolean isTemporary() {
    return temporary != null;
  }

  /** What each name that it has changed now stands for. */
  Map<ObjectName, Optional<Relation>> changes() {
    return changed;
  }

  /** An id for a table or a tree. */
  long newId() {
    return temporary != null ? temporary.newId() : catalogs.newId();
  }

  void requireRoom(@Nullable TableDefinition old, TableDefinition now) {
    if (temporary != null) {
      temporary.requireRoom(now);
    } else {
      catalogs.requireRoom(old, now);
    }
  }

  void warn(Warning warning) {
    if (warnings.size() < Execution.MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  void affected(long rows) {
    affectedRows += rows;
  }

  /** Gives the result the summary that MySQL has for statements which may copy rows. */
  void summarize() {
    hasSummary = true;
  }

  /** Called once it has taken effect. */
  Result conclude() {
    outdated.forEach(database.tables()::forget);
    Changes changes = Changes.of(affectedRows);
    return new Result(
        List.of(),
        hasSummary
            ? changes.withSummary(Changes.recordsLine(affectedRows, 0, warnings.size()))
            : changes,
        warnings);
  }

  boolean checksForeignKeys() {
    return invocation.session().settings().isOn(Variable.FOREIGN_KEY_CHECKS);
  }

  void require(Privilege privilege, ObjectName name) {
    requireUserSchema(name.schema());
    if (temporary == null) {
      invocation.principal().require(privilege, name);
    } else if (privilege == Privilege.CREATE) {
      requireOnSchema(Privilege.CREATE_TEMPORARY_TABLES, name.schema());
    }
  }

  void requireOnSchema(Privilege privilege, String schema) {
    requireUserSchema(schema);
    if (schema.isEmpty()) {
      throw DefinitionError.BAD_SCHEMA_NAME.error(schema);
    }
    invocation.principal().require(privilege, GrantTarget.of(schema));
  }

  @Nullable SchemaDefinition lockSchema(String name, LockMode mode) {
    if (temporary == null) {
      attempt.lock(CatalogStore.lockOnSchema(name), mode);
    }
    return newSchemas.containsKey(name)
        ? newSchemas.get(name)
        : catalogs.current().schema(Name.of(name));
  }

  SchemaDefinition requireSchema(String name, LockMode mode) {
    SchemaDefinition schema = lockSchema(name, mode);
    if (schema == null) {
      throw CatalogError.UNKNOWN_SCHEMA.error(name);
    }
    return schema;
  }

  void putSchema(SchemaDefinition schema) {
    catalogs.requireRoom(catalogs.current().schema(Name.of(schema.name())), schema);
    newSchemas.put(schema.name(), schema);
    catalogs.put(attempt, schema);
  }

  /** Fails unless the name's schema exists and nothing has the name. */
  SchemaDefinition requireFree(ObjectName name) {
    SchemaDefinition schema = requireSchema(name.schema(), LockMode.SHARED);
    if (find(name) != null) {
      throw DefinitionError.TABLE_EXISTS.error(name.name());
    }
    return schema;
  }

  TableDefinition lockTable(ObjectName name) {
    Relation relation = find(name);
    if (relation == null) {
      requireSchema(name.schema(), LockMode.SHARED);
      throw CatalogError.NO_SUCH_TABLE.error(name);
    }
    if (!(relation instanceof TableDefinition table)) {
      throw DefinitionError.WRONG_KIND.error(name, "BASE TABLE");
    }
    attempt.lock(LockKey.table(table.id()), LockMode.EXCLUSIVE);
    return table;
  }

  /**
   * Puts one entry in another's place, and drops the trees that only the old one had. Both are
   * locked.
   */
  void replace(@Nullable Relation old, @Nullable Relation now) {
    if (old != null) {
      if (temporary == null) {
        catalogs.remove(attempt, old);
      }
      changed.put(old.name(), Optional.empty());
      changedChildren.remove(old.name());
    }
    if (now != null) {
      if (temporary == null) {
        catalogs.put(attempt, now);
      }
      changed.put(now.name(), Optional.of(now));
    }
    if (now instanceof TableDefinition table && !table.foreignKeys().isEmpty()) {
      changedChildren.put(table.name(), table);
    }
    if (old instanceof TableDefinition table) {
      List<TreeId> kept = now instanceof TableDefinition successor ? successor.trees() : List.of();
      // A temporary tree is emptied at once, so it stays while a successor may need its rows.
      if (temporary == null || now == null) {
        table.trees().stream().filter(tree -> !kept.contains(tree)).forEach(attempt::drop);
      }
      if (!kept.contains(table.tree())) {
        Counter.deleteAll(attempt, table.tree());
        outdated.add(table);
      }
    }
  }

  /** The foreign keys that point at the name, which is locked, so no other can be added. */
  List<Catalog.Reference> referencesTo(ObjectName parent) {
    if (temporary != null) {
      return List.of();
    }
    List<Catalog.Reference> references = new ArrayList<>(catalogs.current().referencesTo(parent));
    references.removeIf(reference -> changed.containsKey(reference.child().name()));
    for (TableDefinition table : changedChildren.values()) {
      table.foreignKeys().stream()
          .filter(key -> key.parent().equals(parent))
          .forEach(key -> references.add(new Catalog.Reference(table, key)));
    }
    return references;
  }

  /**
   * Makes the foreign keys that point at a table follow its new name and its columns' new names.
   */
  void repointChildren(ObjectName from, ObjectName to, Map<String, String> columns) {
    for (ObjectName name :
        referencesTo(from).stream()
            .map(reference -> reference.child().name())
            .distinct()
            .toList()) {
      if (!(find(name) instanceof TableDefinition child)) {
        throw attempt.restart(); // It was dropped or renamed before its name was locked.
      }
      List<ForeignKeyDefinition> keys =
          child.foreignKeys().stream()
              .map(
                  key ->
                      !key.parent().equals(from)
                          ? key
                          : new ForeignKeyDefinition(
                              key.name(),
                              key.columns(),
                              to,
                              key.parentColumns().stream()
                                  .map(column -> columns.getOrDefault(column, column))
                                  .toList(),
                              key.onDelete(),
                              key.onUpdate()))
              .toList();
      if (!keys.equals(child.foreignKeys())) {
        replace(lockTable(name), child.withForeignKeys(keys));
      }
    }
  }

  /** Locks a table that the statement names, if the session's own table locks allow a change. */
  private TableDefinition lockTarget(ObjectName name) {
    if (find(name) instanceof TableDefinition table) {
      invocation.session().tableLocks().requireUsable(table, name.name(), true);
    }
    return lockTable(name);
  }

  private void requireUserSchema(String schema) {
    if (SystemSchemas.named(schema).isPresent()) {
      throw AccountError.SCHEMA_DENIED.error(invocation.principal().account(), schema);
    }
  }
}
