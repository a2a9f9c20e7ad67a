package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.ddl.DefinitionError;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.value.Collation;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The forms of SHOW CREATE. */
final class ShowDefinitions {
  private final Invocation invocation;
  private final VisibleCatalog visible;
  private final CreateStatements statements;

  ShowDefinitions(VisibleCatalog visible) {
    this.visible = visible;
    this.invocation = visible.invocation();
    Settings settings = invocation.session().settings();
    this.statements =
        new CreateStatements(
            new Notation(
                settings.has(SqlMode.ANSI_QUOTES) ? '"' : '`',
                settings.isOn(Variable.SQL_QUOTE_SHOW_CREATE)));
  }

  /** Null if the statement is no SHOW CREATE. */
  @Nullable SystemTable find(Show show) {
    if (show instanceof Show.CreateDatabase create) {
      SchemaDefinition schema = visible.requireSchema(create.name());
      return oneRow(
          heading("Database", schema.name(), statements.of(schema, create.ifNotExists())));
    } else if (show instanceof Show.CreateTable create) {
      return relation(require(create.name()));
    } else if (show instanceof Show.CreateView create) {
      Relation relation = require(create.name());
      if (relation instanceof TableDefinition) {
        throw DefinitionError.WRONG_KIND.error(relation.name(), "VIEW");
      }
      return relation(relation);
    } else if (show instanceof Show.CreateProcedure create) {
      return procedure(invocation.resolve(create.name()));
    } else if (show instanceof Show.CreateAbsent create) {
      String name = invocation.resolve(create.name()).name();
      throw switch (create.kind()) {
        case FUNCTION -> CatalogError.UNKNOWN_ROUTINE.error("FUNCTION", name);
        case TRIGGER -> CatalogError.NO_SUCH_TRIGGER.error();
        case EVENT -> CatalogError.UNKNOWN_EVENT.error(name);
      };
    }
    return null;
  }

  private Relation require(QualifiedName name) {
    Relation relation = visible.require(name).relation();
    if (relation == null) {
      throw GeneralError.NOT_SUPPORTED.error("SHOW CREATE of a system table");
    }
    return relation;
  }

  private SystemTable relation(Relation relation) {
    String name = relation.name().name();
    if (relation instanceof TableDefinition table) {
      return oneRow(
          heading(
              "Table",
              name,
              statements.of(table, TableListings.nextAutoValue(invocation.database(), table))));
    }
    ViewDefinition view = (ViewDefinition) relation;
    invocation.principal().require(Privilege.SHOW_VIEW, relation.name());
    return oneRow(
        heading(
                "View",
                name,
                statements.of(view, visible.shown(view.definer()), invocation.schema()))
            .constant("character_set_client", Collation.DEFAULT.characterSet().sqlName())
            .constant("collation_connection", Collation.DEFAULT.name()));
  }

  private SystemTable procedure(ObjectName name) {
    ProcedureDefinition procedure = visible.catalog().procedure(name);
    if (procedure == null || !RoutineListings.mayRead(invocation.principal(), procedure)) {
      throw CatalogError.UNKNOWN_ROUTINE.error("PROCEDURE", name.name());
    }
    return RoutineListings.routines(visible)
        .pick(
            "ROUTINE_NAME",
            "SQL_MODE",
            "CHARACTER_SET_CLIENT",
            "COLLATION_CONNECTION",
            "DATABASE_COLLATION")
        .longText(
            "Create Procedure",
            routine ->
                new CreateStatements(Notation.DEFAULT)
                    .of(procedure, visible.shown(procedure.definer())))
        .pick(
            "Procedure=ROUTINE_NAME",
            "sql_mode",
            "Create Procedure",
            "character_set_client",
            "collation_connection",
            "Database Collation=DATABASE_COLLATION")
        .of(() -> Stream.of(new VisibleCatalog.Routine(procedure, procedure.parse())));
  }

  private static Listing<String> heading(String kind, String name, String statement) {
    return new Listing<String>().constant(kind, name).longText("Create " + kind, row -> statement);
  }

  private static SystemTable oneRow(Listing<String> constants) {
    return constants.of(() -> Stream.of(""));
  }
}
