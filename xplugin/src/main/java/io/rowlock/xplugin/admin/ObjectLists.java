package io.rowlock.xplugin.admin;

import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.ast.Name;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.pattern.LikePattern;
import io.rowlock.query.session.Session;
import io.rowlock.query.value.Collation;
import io.rowlock.query.value.Value;
import java.util.List;

/** The command {@code list_objects}. */
final class ObjectLists {
  private ObjectLists() {}

  /** The tables and views of a schema that the user may see, in order of name. */
  static Listing of(Session session, Arguments arguments) {
    String written = arguments.only("schema", "pattern").text("schema", "");
    String schema =
        session.invocation(List.of()).resolveSchema(written.isEmpty() ? null : Name.of(written));
    String pattern = arguments.text("pattern", "");
    LikePattern wanted =
        LikePattern.compile(pattern.isEmpty() ? "%" : pattern, '\\', Collation.UTF8MB4_0900_BIN);
    Catalog catalog = session.services().catalogs().current();
    session.principal().requireAccessTo(schema);
    if (catalog.schema(Name.of(schema)) == null) {
      throw CatalogError.UNKNOWN_SCHEMA.error(schema);
    }
    List<Value[]> rows =
        catalog.relationsIn(schema).stream()
            .filter(
                relation ->
                    wanted.matches(relation.name().name())
                        && session.principal().canSee(GrantTarget.of(relation.name())))
            .map(
                relation ->
                    new Value[] {Value.of(relation.name().name()), Value.of(typeOf(relation))})
            .toList();
    return new Listing(List.of(Listing.text("name"), Listing.text("type")), rows);
  }

  private static String typeOf(Relation relation) {
    if (relation instanceof ViewDefinition view) {
      return view.columns().equals(List.of(TableDefinition.DOCUMENT)) ? "COLLECTION_VIEW" : "VIEW";
    }
    return ((TableDefinition) relation).isCollection() ? "COLLECTION" : "TABLE";
  }
}
