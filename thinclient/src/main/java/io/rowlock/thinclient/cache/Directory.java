package io.rowlock.thinclient.cache;

import io.rowlock.engine.store.Snapshot;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogIndex;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.thinclient.reply.Refusal;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The caches of one version of the catalog, each compiled on first use. Thread-safe. */
public final class Directory {
  /**
   * A name under which a table is a cache.
   *
   * @param listed false for a table's second name, and for the caches behind structures
   */
  public record NamedTable(String name, TableDefinition table, boolean listed) {
    int id() {
      return BinaryIds.ofCache(name);
    }
  }

  /** A query entity's table, and its cache. */
  public record Entity(Cache cache, EntityTable table) {}

  private static final Comparator<TableDefinition> OLDEST_FIRST =
      Comparator.comparingLong(TableDefinition::id);

  private static final CatalogIndex.Terms CACHE_IDS =
      CatalogIndex.ofTables(
          table -> listingsOf(table).map(listing -> Integer.toString(listing.id())));

  private static final CatalogIndex.Terms ENTITY_NAMES =
      CatalogIndex.ofTables(
          table -> entityNamesOf(table).map(name -> Catalog.fold(name.toString())));

  /** A schema's folded name, a zero, and its name as it is spelt. */
  private static final CatalogIndex.Terms ENTITY_SCHEMAS =
      CatalogIndex.ofTables(
          table ->
              entityNamesOf(table).map(name -> Catalog.fold(name.schema()) + '\0' + name.schema()));

  private final Catalog catalog;
  private final Function<NamedTable, Cache> compiler;

  private final Map<Integer, Cache> compiled = new ConcurrentHashMap<>();

  Directory(Catalog catalog, Function<NamedTable, Cache> compiler) {
    this.catalog = catalog;
    this.compiler = compiler;
    // At the start this builds them, so that no request has to.
    Stream.of(CACHE_IDS, ENTITY_NAMES, ENTITY_SCHEMAS).forEach(catalog::index);
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Whether the snapshot's trees are those that these caches describe. */
  public boolean describes(Snapshot snapshot) {
    return snapshot.lastChange(SystemTrees.CATALOG) == catalog.version();
  }

  public Collection<NamedTable> listings() {
    Map<Integer, NamedTable> all = new LinkedHashMap<>();
    catalog.tables().stream()
        .sorted(OLDEST_FIRST)
        .flatMap(Directory::listingsOf)
        .forEach(listing -> all.putIfAbsent(listing.id(), listing));
    return all.values();
  }

  /** Of two names with one id, that of the older table stands. */
  public @Nullable NamedTable listing(int cacheId) {
    return catalog
        .index(CACHE_IDS)
        .find(TableDefinition.class, Integer.toString(cacheId))
        .sorted(OLDEST_FIRST)
        .flatMap(Directory::listingsOf)
        .filter(listing -> listing.id() == cacheId)
        .findFirst()
        .orElse(null);
  }

  public @Nullable Cache find(int cacheId) {
    Cache cache = compiled.get(cacheId);
    if (cache != null) {
      return cache;
    }
    NamedTable listing = listing(cacheId);
    return listing == null
        ? null
        : compiled.computeIfAbsent(cacheId, id -> compiler.apply(listing));
  }

  public Cache require(int cacheId) {
    Cache cache = find(cacheId);
    if (cache == null) {
      throw new Refusal(Status.NO_SUCH_CACHE, "Cache does not exist [cacheId= " + cacheId + "]");
    }
    return cache;
  }

  /** The table as a cache, even if its name has lost its id to another. */
  public Cache of(TableDefinition table) {
    String name =
        Objects.requireNonNullElse(
            new CacheTraits(table.properties()).cacheName(), table.name().toString());
    Cache named = find(BinaryIds.ofCache(name));
    return named != null
            && named.definition().id() == table.id()
            && named.definition().version() == table.version()
        ? named
        : compiler.apply(new NamedTable(name, table, false));
  }

  /** The query entities of a table. */
  public List<Entity> entitiesOf(TableDefinition table) {
    if (new CacheTraits(table.properties()).entityZone() == null) {
      return List.of();
    }
    Cache cache = of(table);
    return cache.entities().stream().map(entity -> new Entity(cache, entity)).toList();
  }

  /** The schemas of query entities that have this name in any case. */
  public Stream<String> entitySchemasLike(String schema) {
    String prefix = Catalog.fold(schema) + '\0';
    return catalog
        .index(ENTITY_SCHEMAS)
        .termsStartingWith(prefix)
        .map(term -> term.substring(prefix.length()))
        .filter(schema::equalsIgnoreCase);
  }

  /** The query entity that a name in SQL finds, if any. */
  public @Nullable Entity entity(QualifiedName name, @Nullable String currentSchema) {
    Name schema =
        name.schema() != null || currentSchema == null ? name.schema() : Name.of(currentSchema);
    CatalogIndex names = catalog.index(ENTITY_NAMES);
    if (schema == null || names.isEmpty()) {
      return null;
    }
    List<Entity> candidates =
        names
            .find(TableDefinition.class, Catalog.fold(schema + "." + name.name()))
            .flatMap(table -> entitiesOf(table).stream())
            .toList();
    Entity found = null;
    int similar = 0;
    for (Entity entity : candidates) {
      ObjectName own = entity.table.name();
      if (schema.matches(own.schema()) && name.name().matches(own.name())) {
        if (schema.text().equals(own.schema()) && name.name().text().equals(own.name())) {
          return entity;
        }
        found = entity;
        similar++;
      }
    }
    // A table that has just this name comes before an entity whose name is only like it.
    return similar == 1
            && catalog.relation(new ObjectName(schema.text(), name.name().text())) == null
        ? found
        : null;
  }

  private static Stream<NamedTable> listingsOf(TableDefinition table) {
    String own = new CacheTraits(table.properties()).cacheName();
    NamedTable asTable = new NamedTable(table.name().toString(), table, own == null);
    if (own == null) {
      return Stream.of(asTable);
    }
    NamedTable asCache = new NamedTable(own, table, !CacheDefinitions.isStructure(own));
    return PlainLayout.fits(table) ? Stream.of(asCache) : Stream.of(asCache, asTable);
  }

  private static Stream<ObjectName> entityNamesOf(TableDefinition table) {
    CacheTraits traits = new CacheTraits(table.properties());
    return traits.entityZone() == null || !PlainLayout.fits(table)
        ? Stream.empty()
        : EntityTable.namesIn(Caches.configurationOf(traits)).stream();
  }
}
