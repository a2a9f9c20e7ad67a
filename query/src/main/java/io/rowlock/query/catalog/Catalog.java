package io.rowlock.query.catalog;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * Every definition as of one commit. Immutable; an unchanged definition stays the same object.
 *
 * <p>Its maps are persistent: the next version shares all but a few nodes with this one, so a
 * change costs the same among a million tables as among ten.
 */
public final class Catalog {
  /** A foreign key, seen from its parent. */
  public record Reference(TableDefinition child, ForeignKeyDefinition key) {}

  /** A row of the catalog's tree, the commit that wrote it, and the heap that it counts for. */
  record Stored(byte[] key, CatalogEntry entry, long commit, long heapBytes) {}

  private static final CatalogIndex.Terms NAMES = entry -> Stream.of(fold(nameOf(entry)));

  private static final CatalogIndex.Terms PARENTS =
      CatalogIndex.ofTables(
          table -> table.foreignKeys().stream().map(key -> key.parent().toString()));

  private static final CatalogIndex.Terms INDEX_NAMES =
      CatalogIndex.ofTables(table -> table.indexes().stream().map(index -> fold(index.name())));

  private final long version;
  private final long heapBytes;
  private final PSortedMap<byte[], Stored> rows;
  private final PMap<Long, Stored> tables;
  private final Map<CatalogIndex.Terms, CatalogIndex> indexes = new ConcurrentHashMap<>();

  /** Remembered, since a write asks for each of its rows. */
  private final Map<ObjectName, List<Reference>> references = new ConcurrentHashMap<>();

  /** What any version has been searched by. They all share this set. */
  private final Set<CatalogIndex.Terms> searchedBy;

  /** An empty one, from which those of one store descend. */
  Catalog() {
    this(
        0,
        0,
        TreePMap.empty(Arrays::compareUnsigned),
        HashTreePMap.empty(),
        ConcurrentHashMap.newKeySet());
  }

  private Catalog(
      long version,
      long heapBytes,
      PSortedMap<byte[], Stored> rows,
      PMap<Long, Stored> tables,
      Set<CatalogIndex.Terms> searchedBy) {
    this.version = version;
    this.heapBytes = heapBytes;
    this.rows = rows;
    this.tables = tables;
    this.searchedBy = searchedBy;
  }

  /** Gives the same text for all names that differ only in case. */
  public static String fold(String name) {
    StringBuilder folded = new StringBuilder(name.length());
    name.codePoints()
        .forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
    return folded.toString();
  }

  /** The commit that last changed the catalog. */
  public long version() {
    return version;
  }

  /** In order of name. */
  public List<SchemaDefinition> schemas() {
    return all(SchemaDefinition.class, CatalogCodec.schemaKey("")).toList();
  }

  /** In order of schema and name. */
  public List<Relation> relations() {
    return all(Relation.class, CatalogCodec.RELATIONS).toList();
  }

  public List<Relation> relationsIn(String schema) {
    return all(Relation.class, CatalogCodec.relationKey(new ObjectName(schema, "")))
        .filter(each -> each.name().schema().equals(schema))
        .toList();
  }

  public List<TableDefinition> tables() {
    return all(TableDefinition.class, CatalogCodec.RELATIONS).toList();
  }

  public List<ProcedureDefinition> procedures() {
    return all(ProcedureDefinition.class, CatalogCodec.PROCEDURES).toList();
  }

  public @Nullable SchemaDefinition schema(Name name) {
    if (entry(CatalogCodec.schemaKey(name.text())) instanceof SchemaDefinition exact
        && exact.name().equals(name.text())) {
      return exact;
    }
    return name.exact() ? null : only(schemasLike(name.text()));
  }

  /** Those with this name in any case. */
  public Stream<SchemaDefinition> schemasLike(String name) {
    return index(NAMES).find(SchemaDefinition.class, fold(name));
  }

  public @Nullable Relation relation(ObjectName name) {
    // Text that is not valid Unicode can have the key of another name.
    return entry(CatalogCodec.relationKey(name)) instanceof Relation found
            && found.name().equals(name)
        ? found
        : null;
  }

  public @Nullable TableDefinition table(long id) {
    Stored row = tables.get(id);
    return row == null ? null : (TableDefinition) row.entry;
  }

  /** The tables of all schemas that have an index of this name. */
  public List<TableDefinition> tablesWithIndex(String name) {
    return index(INDEX_NAMES).find(TableDefinition.class, fold(name)).toList();
  }

  /** Procedures' names ignore case. */
  public @Nullable ProcedureDefinition procedure(ObjectName name) {
    return only(
        index(NAMES)
            .find(ProcedureDefinition.class, fold(name.toString()))
            .filter(each -> each.name().schema().equals(name.schema())));
  }

  /** The object that the name finds, or else the one that it would make. */
  public ObjectName resolve(QualifiedName name, @Nullable String currentSchema) {
    String schema = currentSchema;
    Name written = name.schema();
    if (written != null) {
      SchemaDefinition found = written.exact() ? null : schema(written);
      schema = found == null ? written.text() : found.name();
    }
    if (schema == null) {
      throw CatalogError.NO_SCHEMA_SELECTED.error();
    }
    ObjectName exact = new ObjectName(schema, name.name().text());
    if (name.name().exact() || relation(exact) != null) {
      return exact;
    }
    Relation similar =
        only(
            index(NAMES)
                .find(Relation.class, fold(exact.toString()))
                .filter(each -> each.name().schema().equals(exact.schema())));
    return similar == null ? exact : similar.name();
  }

  /** Fails with 1146 if there is none. */
  public Relation require(ObjectName name) {
    Relation relation = relation(name);
    if (relation == null) {
      throw schema(Name.of(name.schema())) != null
          ? CatalogError.NO_SUCH_TABLE.error(name)
          : CatalogError.UNKNOWN_SCHEMA.error(name.schema());
    }
    return relation;
  }

  /** The foreign keys that point at the table. */
  public List<Reference> referencesTo(ObjectName parent) {
    List<Reference> known = references.get(parent);
    return known != null ? known : references.computeIfAbsent(parent, this::findReferences);
  }

  /** The commit that gave a table of this catalog its present definition. */
  public long definedAt(TableDefinition table) {
    return requireNonNull(tables.get(table.id())).commit;
  }

  /**
   * The entries by these terms, which must be a constant. The index is built when it is first asked
   * for, and from then on each version derives its own from that of the one before.
   */
  public CatalogIndex index(CatalogIndex.Terms terms) {
    CatalogIndex index = indexes.get(terms);
    if (index != null) {
      return index;
    }
    searchedBy.add(terms);
    return indexes.computeIfAbsent(
        terms, by -> new CatalogIndex(by).with(List.of(), rows.values()));
  }

  long heapBytes() {
    return heapBytes;
  }

  Set<byte[]> keys() {
    return rows.keySet();
  }

  @Nullable Stored stored(byte[] key) {
    return rows.get(key);
  }

  /** A later version. A row that has changed is in both collections. */
  Catalog with(long nextVersion, Collection<Stored> removed, Collection<Stored> added) {
    long bytes = heapBytes;
    PSortedMap<byte[], Stored> nextRows = rows;
    PMap<Long, Stored> nextTables = tables;
    // Removals come first, since a renamed table has its id under two keys.
    for (Stored row : removed) {
      bytes -= row.heapBytes;
      nextRows = nextRows.minus(row.key);
      if (row.entry instanceof TableDefinition table) {
        nextTables = nextTables.minus(table.id());
      }
    }
    for (Stored row : added) {
      bytes += row.heapBytes;
      nextRows = nextRows.plus(row.key, row);
      if (row.entry instanceof TableDefinition table) {
        nextTables = nextTables.plus(table.id(), row);
      }
    }
    Catalog next = new Catalog(nextVersion, bytes, nextRows, nextTables, searchedBy);
    searchedBy.forEach(terms -> next.indexes.put(terms, index(terms).with(removed, added)));
    return next;
  }

  private List<Reference> findReferences(ObjectName parent) {
    return index(PARENTS)
        .find(TableDefinition.class, parent.toString())
        .flatMap(
            child ->
                child.foreignKeys().stream()
                    .filter(key -> key.parent().equals(parent))
                    .map(key -> new Reference(child, key)))
        .toList();
  }

  private @Nullable CatalogEntry entry(byte[] key) {
    Stored row = rows.get(key);
    return row == null ? null : row.entry;
  }

  private <T> Stream<T> all(Class<T> kind, byte[] keyPrefix) {
    return rows.subMap(keyPrefix, requireNonNull(KeyRange.afterPrefix(keyPrefix))).values().stream()
        .map(Stored::entry)
        .filter(kind::isInstance)
        .map(kind::cast);
  }

  private static String nameOf(CatalogEntry entry) {
    if (entry instanceof SchemaDefinition schema) {
      return schema.name();
    }
    return (entry instanceof Relation relation
            ? relation.name()
            : ((ProcedureDefinition) entry).name())
        .toString();
  }

  private static <T> @Nullable T only(Stream<T> candidates) {
    List<T> found = candidates.limit(2).toList();
    return found.size() == 1 ? found.get(0) : null;
  }
}
