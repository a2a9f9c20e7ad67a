package io.rowlock.query.ddl;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.bind.StatementBinder;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The DDL statements about schemas, views and procedures. */
record SchemaStatements(SchemaChange change, Invocation invocation) {
  void run(Definition statement) {
    invocation.session().tableLocks().requireNone();
    if (statement instanceof Definition.CreateSchema create) {
      createSchema(create);
    } else if (statement instanceof Definition.AlterSchema alter) {
      String name = invocation.resolveSchema(alter.name());
      change.requireOnSchema(Privilege.ALTER, name);
      SchemaDefinition old = change.requireSchema(name, LockMode.EXCLUSIVE);
      change.putSchema(
          new SchemaDefinition(
              old.name(), Objects.requireNonNullElse(alter.collation(), old.collation())));
      change.affected(1);
    } else if (statement instanceof Definition.DropSchema drop) {
      dropSchema(drop);
    } else if (statement instanceof Definition.CreateView create) {
      createView(create);
    } else if (statement instanceof Definition.DropViews drop) {
      drop.names().forEach(name -> dropView(invocation.resolve(name), drop.ifExists()));
    } else if (statement instanceof Definition.CreateProcedure create) {
      createProcedure(create);
    } else {
      dropProcedure((Definition.DropProcedure) statement);
    }
  }

  private CatalogStore catalogs() {
    return invocation.database().tables().catalogs();
  }

  private void createSchema(Definition.CreateSchema create) {
    String name =
        Identifiers.check(invocation.resolveSchema(create.name()), DefinitionError.BAD_SCHEMA_NAME);
    if (create.ifNotExists() && SystemSchemas.named(name).isPresent()) {
      change.excuse(true, DefinitionError.SCHEMA_EXISTS.error(name));
      return;
    }
    change.requireOnSchema(Privilege.CREATE, name);
    // The shared lock first, so that IF NOT EXISTS does not wait for DDL inside the schema.
    if (change.lockSchema(
            name,
            catalogs().current().schema(Name.of(name)) == null
                ? LockMode.EXCLUSIVE
                : LockMode.SHARED)
        != null) {
      change.excuse(create.ifNotExists(), DefinitionError.SCHEMA_EXISTS.error(name));
    } else {
      change.lockSchema(name, LockMode.EXCLUSIVE);
      Collation standard =
          Collation.named(invocation.session().settings().get(Variable.COLLATION_SERVER).text());
      change.putSchema(
          new SchemaDefinition(name, Objects.requireNonNullElse(create.collation(), standard)));
    }
    change.affected(1);
  }

  private void dropSchema(Definition.DropSchema drop) {
    String name = invocation.resolveSchema(drop.name());
    change.requireOnSchema(Privilege.DROP, name);
    SchemaDefinition schema = change.lockSchema(name, LockMode.EXCLUSIVE);
    if (schema == null) {
      change.excuse(drop.ifExists(), DefinitionError.NO_SCHEMA_TO_DROP.error(name));
      return;
    }
    Catalog catalog = catalogs().current();
    List<Relation> relations = catalog.relationsIn(name);
    change.dropTables(
        relations.stream().filter(TableDefinition.class::isInstance).map(Relation::name).toList());
    relations.stream()
        .filter(ViewDefinition.class::isInstance)
        .forEach(view -> change.replace(view, null));
    catalog.procedures().stream()
        .filter(procedure -> procedure.name().schema().equals(name))
        .forEach(procedure -> catalogs().remove(change.attempt, procedure));
    catalogs().remove(change.attempt, schema);
    change.affected(relations.size());
  }

  private void createView(Definition.CreateView create) {
    ObjectName name = invocation.resolve(create.name());
    change.require(Privilege.CREATE_VIEW, name);
    Identifiers.check(name.name(), DefinitionError.BAD_TABLE_NAME);
    ViewDefinition old = replacedView(name, create.mode());

    // The catalog keeps the query as text, so that is the form in which it is checked.
    Parser.Parsed stored = Parser.parse(SqlWriter.write(create.query()), Syntax.STORED);
    if (stored.parameterCount() > 0) {
      throw SyntaxError.VIEW_WITH_VARIABLE.error();
    }
    List<String> labels = namesOf(name, create.query());
    List<String> columns = create.columns().isEmpty() ? labels : create.columns();
    if (columns.size() != labels.size()) {
      throw PlanError.COLUMN_LIST_WIDTH.error();
    }
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    columns.stream()
        .filter(column -> !seen.add(column))
        .findFirst()
        .ifPresent(
            column -> {
              throw PlanError.DUPLICATE_COLUMN.error(column);
            });
    boolean alters = old != null && create.mode() == Definition.CreateView.Mode.ALTER;
    ViewDefinition view =
        new ViewDefinition(
            name,
            columns,
            namesOf(name, (Query) stored.statement()),
            (Query) stored.statement(),
            Objects.requireNonNullElse(invocation.schema(), name.schema()),
            Objects.requireNonNullElse(
                create.algorithm(),
                alters
                    ? requireNonNull(old).algorithm()
                    : Definition.CreateView.Algorithm.UNDEFINED),
            create.definer() == null && alters
                ? permitted(requireNonNull(old).definer())
                : definer(create.definer()),
            Objects.requireNonNullElse(
                create.security(),
                alters ? requireNonNull(old).security() : Definition.Security.DEFINER),
            create.checkOption());
    if (view.checkOption() != Definition.CreateView.CheckOption.NONE
        && !StatementBinder.isUpdatable(view)) {
      throw DefinitionError.CHECK_ON_FIXED_VIEW.error(name);
    }
    catalogs().requireRoom(old, view);
    change.replace(old, view);
  }

  private @Nullable ViewDefinition replacedView(ObjectName name, Definition.CreateView.Mode mode) {
    Relation old = change.find(name);
    if (old == null || mode == Definition.CreateView.Mode.CREATE) {
      change.requireFree(name);
      if (mode == Definition.CreateView.Mode.ALTER) {
        throw CatalogError.NO_SUCH_TABLE.error(name);
      }
      return null;
    }
    change.require(Privilege.DROP, name);
    return asView(old);
  }

  private List<String> namesOf(ObjectName view, Query query) {
    return invocation.describeView(view, query).stream().map(ResultColumn::name).toList();
  }

  private void dropView(ObjectName name, boolean ifExists) {
    change.require(Privilege.DROP, name);
    Relation relation = change.find(name);
    if (relation == null) {
      change.excuse(ifExists, PlanError.UNKNOWN_TABLE.error(name));
    } else {
      change.replace(asView(relation), null);
    }
  }

  private static ViewDefinition asView(Relation relation) {
    if (relation instanceof ViewDefinition view) {
      return view;
    }
    throw DefinitionError.WRONG_KIND.error(relation.name(), "VIEW");
  }

  private void createProcedure(Definition.CreateProcedure create) {
    ObjectName name = invocation.resolve(create.name());
    Identifiers.check(name.name(), DefinitionError.BAD_PROCEDURE_NAME);
    change.requireOnSchema(Privilege.CREATE_ROUTINE, name.schema());
    change.requireSchema(name.schema(), LockMode.SHARED);
    if (lockProcedure(name) != null) {
      change.excuse(create.ifNotExists(), DefinitionError.PROCEDURE_EXISTS.error(name.name()));
      return;
    }
    AccountName definer = definer(create.definer());
    String source = sourceOf(create, name, definer);
    ProcedureDefinition procedure =
        new ProcedureDefinition(
            name,
            definer,
            source,
            create.syntax(),
            SqlMode.text(change.invocation.session().modes()));
    var unused = procedure.parse();
    catalogs().requireRoom(null, procedure);
    catalogs().put(change.attempt, procedure);
  }

  /** As SHOW CREATE PROCEDURE gives it, which leaves out the characteristics that are defaults. */
  private static String sourceOf(
      Definition.CreateProcedure create, ObjectName name, AccountName definer) {
    StringJoiner lines = new StringJoiner("\n    ");
    lines.add(
        "CREATE DEFINER=%s@%s PROCEDURE %s%s"
            .formatted(
                SqlWriter.quoteName(definer.user()),
                SqlWriter.quoteName(definer.host()),
                SqlWriter.quoteName(name.name()),
                create.parametersText()));
    if (!create.dataAccess().equals("CONTAINS SQL")) {
      lines.add(create.dataAccess());
    }
    if (create.deterministic()) {
      lines.add("DETERMINISTIC");
    }
    if (create.security() == Definition.Security.INVOKER) {
      lines.add("SQL SECURITY INVOKER");
    }
    if (!create.comment().isEmpty()) {
      lines.add("COMMENT " + SqlWriter.quoteText(create.comment(), create.syntax()));
    }
    return lines + "\n" + create.bodyText();
  }

  private void dropProcedure(Definition.DropProcedure drop) {
    ObjectName name = invocation.resolve(drop.name());
    change.requireOnSchema(Privilege.ALTER_ROUTINE, name.schema());
    change.lockSchema(name.schema(), LockMode.SHARED);
    ProcedureDefinition procedure = lockProcedure(name);
    if (procedure == null) {
      change.excuse(drop.ifExists(), CatalogError.UNKNOWN_ROUTINE.error("PROCEDURE", name));
    } else {
      catalogs().remove(change.attempt, procedure);
    }
  }

  private @Nullable ProcedureDefinition lockProcedure(ObjectName name) {
    change.attempt.lock(CatalogStore.lockOnProcedure(name), LockMode.EXCLUSIVE);
    return catalogs().current().procedure(name);
  }

  private AccountName definer(@Nullable AccountName named) {
    return named == null
        ? invocation.principal().account()
        : permitted(invocation.database().accounts().resolveDefiner(named));
  }

  /** Only an administrator may have something run with another account's privileges. */
  private AccountName permitted(AccountName definer) {
    Principal principal = invocation.principal();
    if (!definer.equals(principal.account())) {
      principal.require(Privilege.SUPER, GrantTarget.SERVER);
    }
    return definer;
  }
}
