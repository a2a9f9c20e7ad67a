package io.rowlock.query.catalog;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every definition as of one commit. Immutable; an unchanged definition stays the same object. */
public final class Catalog {
  static final Catalog EMPTY = new Catalog(0, List.of());

  /** A foreign key, seen from its parent. */
  public record Reference(TableDefinition child, ForeignKeyDefinition key) {}

  /** An entry and the commit that wrote it. */
  record Stored(ByteBuffer key, CatalogEntry entry, long commit) {}

  private final long version;
  private final Map<ByteBuffer, Stored> stored = new HashMap<>();
  private final NavigableMap<String, SchemaDefinition> schemas = new TreeMap<>();
  private final Map<ObjectName, Relation> relations = new LinkedHashMap<>();
  private final Map<ObjectName, ProcedureDefinition> procedures = new LinkedHashMap<>();
  private final Map<Long, Stored> tables = new HashMap<>();
  private final Map<ObjectName, List<Reference>> references = new HashMap<>();

  Catalog(long version, List<Stored> entries) {
    this.version = version;
    for (Stored row : entries) {
      stored.put(row.key, row);
      if (row.entry instanceof SchemaDefinition schema) {
        schemas.put(schema.name(), schema);
      } else if (row.entry instanceof ProcedureDefinition procedure) {
        procedures.put(procedure.name(), procedure);
      } else if (row.entry instanceof Relation relation) {
        relations.put(relation.name(), relation);
      }
      if (row.entry instanceof TableDefinition table) {
        tables.put(table.id(), row);
        for (ForeignKeyDefinition key : table.foreignKeys()) {
          references
              .computeIfAbsent(key.parent(), parent -> new ArrayList<>())
              .add(new Reference(table, key));
        }
      }
    }
  }

  /** The commit that last changed the catalog. */
  public long version() {
    return version;
  }

  /** In order of name. */
  public Collection<SchemaDefinition> schemas() {
    return Collections.unmodifiableCollection(schemas.values());
  }

  /** In order of schema and name. */
  public Collection<Relation> relations() {
    return Collections.unmodifiableCollection(relations.values());
  }

  public List<Relation> relationsIn(String schema) {
    return relations.values().stream().filter(each -> each.name().schema().equals(schema)).toList();
  }

  public List<TableDefinition> tables() {
    return relations.values().stream()
        .filter(TableDefinition.class::isInstance)
        .map(TableDefinition.class::cast)
        .toList();
  }

  public Collection<ProcedureDefinition> procedures() {
    return Collections.unmodifiableCollection(procedures.values());
  }

  public @Nullable SchemaDefinition schema(Name name) {
    SchemaDefinition exact = schemas.get(name.text());
    return exact != null || name.exact()
        ? exact
        : only(schemas.values(), each -> name.matches(each.name()));
  }

  public @Nullable Relation relation(ObjectName name) {
    return relations.get(name);
  }

  public @Nullable TableDefinition table(long id) {
    Stored row = tables.get(id);
    return row == null ? null : (TableDefinition) row.entry;
  }

  /** Procedures' names ignore case. */
  public @Nullable ProcedureDefinition procedure(ObjectName name) {
    return only(
        procedures.values(),
        each ->
            each.name().schema().equals(name.schema())
                && each.name().name().equalsIgnoreCase(name.name()));
  }

  /** The object that the name finds, or else the one that it would make. */
  public ObjectName resolve(QualifiedName name, @Nullable String currentSchema) {
    String schema = currentSchema;
    Name written = name.schema();
    if (written != null) {
      SchemaDefinition found = schema(written);
      schema = found == null ? written.text() : found.name();
    }
    if (schema == null) {
      throw CatalogError.NO_SCHEMA_SELECTED.error();
    }
    ObjectName exact = new ObjectName(schema, name.name().text());
    if (name.name().exact() || relations.containsKey(exact)) {
      return exact;
    }
    Relation similar = only(relationsIn(schema), each -> name.name().matches(each.name().name()));
    return similar == null ? exact : similar.name();
  }

  /** Fails with 1146 if there is none. */
  public Relation require(ObjectName name) {
    Relation relation = relations.get(name);
    if (relation == null) {
      throw schemas.containsKey(name.schema())
          ? CatalogError.NO_SUCH_TABLE.error(name)
          : CatalogError.UNKNOWN_SCHEMA.error(name.schema());
    }
    return relation;
  }

  /** The foreign keys that point at the table. */
  public List<Reference> referencesTo(ObjectName parent) {
    return Collections.unmodifiableList(references.getOrDefault(parent, List.of()));
  }

  /** The commit that gave a table of this catalog its present definition. */
  public long definedAt(TableDefinition table) {
    return requireNonNull(tables.get(table.id())).commit;
  }

  @Nullable Stored stored(ByteBuffer key) {
    return stored.get(key);
  }

  private static <T> @Nullable T only(Collection<T> all, Predicate<T> wanted) {
    List<T> found = all.stream().filter(wanted).limit(2).toList();
    return found.size() == 1 ? found.get(0) : null;
  }
}
