package io.rowlock.query.ddl;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.Alteration;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.GeneralError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The DDL statements about tables and their indexes. */
record TableStatements(SchemaChange change, Invocation invocation) {
  /** False if the statement is of another kind. */
  boolean run(Definition statement) {
    if (statement instanceof Definition.CreateTable create) {
      create(create, draft -> {});
    } else if (statement instanceof Definition.CreateTableLike create) {
      createLike(create);
    } else if (statement instanceof Definition.AlterTable alter) {
      alter(alter.name(), Privilege.ALTER, alter.ifExists(), alter.alterations());
    } else if (statement instanceof Definition.RenameTables renames) {
      renames.renames().forEach(this::rename);
    } else if (statement instanceof Definition.TruncateTable truncate) {
      change.truncate(permitted(Privilege.DROP, truncate.name()));
    } else if (statement instanceof Definition.DropTables drop) {
      drop(drop);
    } else if (statement instanceof Definition.CreateIndex create) {
      createIndex(create);
    } else if (statement instanceof Definition.DropIndex drop) {
      dropIndex(drop);
    } else {
      return false;
    }
    return true;
  }

  void create(Definition.CreateTable create, Consumer<TableDraft> more) {
    create(
        create.name(),
        create.ifNotExists(),
        draft -> {
          new Alterations(change, draft).create(create);
          more.accept(draft);
        },
        create.query());
  }

  private ObjectName permitted(Privilege privilege, QualifiedName written) {
    ObjectName name = invocation.resolve(written);
    change.require(privilege, name);
    return name;
  }

  private void create(
      QualifiedName written,
      boolean ifNotExists,
      Consumer<TableDraft> define,
      @Nullable Query query) {
    ObjectName name = permitted(Privilege.CREATE, written);
    Identifiers.check(name.name(), DefinitionError.BAD_TABLE_NAME);
    if (query != null) {
      change.require(Privilege.INSERT, name);
    }
    if (change.find(name) != null) {
      change.excuse(ifNotExists, DefinitionError.TABLE_EXISTS.error(name.name()));
    } else {
      change.createTable(name, define, query);
      if (query != null) {
        change.summarize();
      }
    }
  }

  private void createLike(Definition.CreateTableLike create) {
    ObjectName name = invocation.resolve(create.original());
    invocation.require(Privilege.SELECT, name);
    if (!(invocation.require(name) instanceof TableDefinition original)) {
      throw DefinitionError.WRONG_KIND.error(name, "BASE TABLE");
    }
    create(create.name(), create.ifNotExists(), draft -> draft.copy(original, false), null);
  }

  private void alter(
      QualifiedName written, Privilege privilege, boolean ifExists, List<Alteration> alterations) {
    ObjectName name = permitted(privilege, written);
    if (ifExists && change.find(name) == null) {
      change.excuse(true, CatalogError.NO_SUCH_TABLE.error(name));
    } else {
      change.alterTable(name, draft -> new Alterations(change, draft).alter(alterations));
      if (!alterations.stream().allMatch(Alteration.RenameTo.class::isInstance)) {
        change.summarize();
      }
    }
  }

  private void rename(Definition.RenameTables.Rename rename) {
    if (change.find(permitted(Privilege.ALTER, rename.from())) instanceof ViewDefinition view) {
      ObjectName target = permitted(Privilege.CREATE_VIEW, rename.to());
      change.require(Privilege.DROP, view.name());
      Identifiers.check(target.name(), DefinitionError.BAD_TABLE_NAME);
      change.requireFree(target);
      change.replace(
          view,
          new ViewDefinition(
              target,
              view.columns(),
              view.sourceColumns(),
              view.query(),
              view.defaultSchema(),
              view.algorithm(),
              view.definer(),
              view.security(),
              view.checkOption()));
    } else {
      alter(rename.from(), Privilege.ALTER, false, List.of(new Alteration.RenameTo(rename.to())));
    }
  }

  private void drop(Definition.DropTables drop) {
    List<ObjectName> found = new ArrayList<>();
    for (QualifiedName written : drop.names()) {
      ObjectName name = permitted(Privilege.DROP, written);
      if (change.find(name) instanceof TableDefinition) {
        found.add(name);
      } else {
        change.excuse(drop.ifExists(), PlanError.UNKNOWN_TABLE.error(name));
      }
    }
    change.dropTables(found);
  }

  private void createIndex(Definition.CreateIndex create) {
    String name = create.key().name();
    if (name != null
        && change.find(permitted(Privilege.INDEX, create.table())) instanceof TableDefinition table
        && table.index(name).isPresent()) {
      change.excuse(create.ifNotExists(), DefinitionError.DUPLICATE_INDEX.error(name));
    } else {
      alter(
          create.table(),
          Privilege.INDEX,
          false,
          List.of(new Alteration.AddConstraint(create.key())));
    }
  }

  private void dropIndex(Definition.DropIndex drop) {
    String name = drop.index().name().text();
    Catalog catalog = invocation.database().catalog();
    String schema = drop.table() != null ? null : invocation.resolveSchema(drop.index().schema());
    List<? extends Relation> candidates =
        drop.table() != null
            ? List.of(invocation.require(permitted(Privilege.INDEX, drop.table())))
            : catalog.tablesWithIndex(name).stream()
                .filter(table -> table.name().schema().equals(schema))
                .toList();
    List<? extends Relation> owners =
        candidates.stream()
            .filter(each -> each instanceof TableDefinition table && table.index(name).isPresent())
            .toList();
    if (owners.size() > 1) {
      throw GeneralError.NOT_SUPPORTED.error(
          "DROP INDEX without ON, where several tables have an index of that name");
    }
    if (owners.isEmpty()) {
      change.excuse(drop.ifExists(), DefinitionError.NOTHING_TO_DROP.error(name));
    } else {
      change.require(Privilege.INDEX, owners.get(0).name());
      change.alterTable(owners.get(0).name(), draft -> draft.dropKey(name));
      change.summarize();
    }
  }
}
