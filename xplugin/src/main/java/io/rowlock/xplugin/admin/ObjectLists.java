package io.rowlock.xplugin.admin;

import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.session.Session;
import io.rowlock.query.system.SystemTables;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The command {@code list_objects}. */
final class ObjectLists {
  private ObjectLists() {}

  /** The tables and views of a schema that the user may see, in order of name. */
  static AdminRows of(Session session, AdminArguments arguments) {
    String written = arguments.only("schema", "pattern").text("schema", "");
    String schema =
        session.invocation(List.of()).resolveSchema(written.isEmpty() ? null : Name.of(written));
    String pattern = arguments.text("pattern", "");
    LikePattern wanted =
        LikePattern.compile(pattern.isEmpty() ? "%" : pattern, '\\', Collation.UTF8MB4_0900_BIN);
    List<Value[]> rows =
        typesIn(session, schema).entrySet().stream()
            .filter(object -> wanted.matches(object.getKey()))
            .map(object -> new Value[] {Value.of(object.getKey()), Value.of(object.getValue())})
            .toList();
    return new AdminRows(List.of(AdminRows.text("name"), AdminRows.text("type")), rows);
  }

  private static Map<String, String> typesIn(Session session, String schema) {
    Map<String, String> types = new TreeMap<>();
    if (SystemSchemas.named(schema).isPresent()) {
      SystemTables.namesIn(schema).forEach(name -> types.put(name, "TABLE"));
      return types;
    }
    Catalog catalog = session.database().catalog();
    session.principal().requireAccessTo(schema);
    if (catalog.schema(Name.of(schema)) == null) {
      throw CatalogError.UNKNOWN_SCHEMA.error(schema);
    }
    for (Relation relation : catalog.relationsIn(schema)) {
      if (session.principal().canSee(GrantTarget.of(relation.name()))) {
        types.put(relation.name().name(), typeOf(relation));
      }
    }
    return types;
  }

  private static String typeOf(Relation relation) {
    if (relation instanceof ViewDefinition view) {
      return view.columns().equals(List.of(TableDefinition.DOCUMENT)) ? "COLLECTION_VIEW" : "VIEW";
    }
    return ((TableDefinition) relation).isCollection() ? "COLLECTION" : "TABLE";
  }
}
