package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Database;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables of {@code information_schema} that describe procedures. */
final class RoutineListings {
  private record Parameter(
      ObjectName procedure, int position, Definition.CreateProcedure.Parameter declared) {}

  private RoutineListings() {}

  static Listing<VisibleCatalog.Routine> routines(VisibleCatalog visible) {
    return Listing.<VisibleCatalog.Routine>information("ROUTINES")
        .text("SPECIFIC_NAME", routine -> routine.definition().name().name())
        .object("ROUTINE", routine -> routine.definition().name())
        .constant("ROUTINE_TYPE", "PROCEDURE")
        .constant("DATA_TYPE", "")
        .constant("ROUTINE_BODY", "SQL")
        .text(
            "ROUTINE_DEFINITION",
            routine ->
                mayRead(visible.invocation().principal(), routine.definition())
                    ? routine.statement().bodyText()
                    : null)
        .constant("EXTERNAL_LANGUAGE", "SQL")
        .constant("PARAMETER_STYLE", "SQL")
        .yesNo("IS_DETERMINISTIC", routine -> routine.statement().deterministic())
        .text("SQL_DATA_ACCESS", routine -> routine.statement().dataAccess())
        .text("SECURITY_TYPE", routine -> routine.statement().security().name())
        .text("SQL_MODE", routine -> modesOf(routine.definition(), visible.invocation().database()))
        .text("ROUTINE_COMMENT", routine -> routine.statement().comment())
        .text("DEFINER", routine -> visible.listed(routine.definition().definer()))
        .text(
            "CHARACTER_SET_CLIENT",
            routine -> routine.definition().syntax().characterSet().sqlName())
        .text(
            "COLLATION_CONNECTION",
            routine -> routine.definition().syntax().characterSet().defaultCollation().name())
        .text(
            "DATABASE_COLLATION",
            routine -> collationOfSchema(routine.definition(), visible).name());
  }

  static SystemTable parameters(VisibleCatalog visible) {
    return ColumnListings.typed(
            Listing.<Parameter>information("PARAMETERS"), each -> each.declared.type())
        .object("SPECIFIC", Parameter::procedure)
        .number("ORDINAL_POSITION", Parameter::position)
        .constant("PARAMETER_MODE", "IN")
        .text("PARAMETER_NAME", each -> each.declared.name())
        .text("DTD_IDENTIFIER", each -> each.declared.type().sql())
        .constant("ROUTINE_TYPE", "PROCEDURE")
        .about(
            "SPECIFIC_SCHEMA",
            null,
            filter -> visible.routines(filter).flatMap(RoutineListings::parametersOf));
  }

  static boolean mayRead(Principal reader, ProcedureDefinition procedure) {
    return reader.account().equals(procedure.definer())
        || reader.has(Privilege.ALTER_ROUTINE, GrantTarget.of(procedure.name().schema()));
  }

  /** A procedure of format 1 has no mode of its own, so it is listed with the server's. */
  private static String modesOf(ProcedureDefinition procedure, Database database) {
    if (procedure.sqlMode() != null) {
      return procedure.sqlMode();
    }
    return SqlMode.text(database.globals().settings().modes());
  }

  private static Collation collationOfSchema(
      ProcedureDefinition procedure, VisibleCatalog visible) {
    SchemaDefinition schema = visible.catalog().schema(Name.of(procedure.name().schema()));
    return schema == null ? Collation.DEFAULT : schema.collation();
  }

  private static Stream<Parameter> parametersOf(VisibleCatalog.Routine routine) {
    List<Definition.CreateProcedure.Parameter> all = routine.statement().parameters();
    return IntStream.range(0, all.size())
        .mapToObj(i -> new Parameter(routine.definition().name(), i + 1, all.get(i)));
  }
}
