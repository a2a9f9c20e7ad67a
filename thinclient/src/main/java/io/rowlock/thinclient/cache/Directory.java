package io.rowlock.thinclient.cache;

import io.rowlock.engine.store.Snapshot;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.thinclient.reply.Refusal;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The caches of one version of the catalog, each compiled on first use. Thread-safe. */
public final class Directory {
  /**
   * A name under which a table is a cache.
   *
   * @param listed false for a table's second name, and for the caches behind structures
   */
  public record Listing(String name, TableDefinition table, boolean listed) {}

  /** A query entity's table, and its cache. */
  public record Entity(Cache cache, EntityTable table) {}

  private final Catalog catalog;
  private final Function<Listing, Cache> compiler;
  private final Map<Integer, Listing> listings = new LinkedHashMap<>();
  private final Map<Integer, Cache> compiled = new ConcurrentHashMap<>();
  private volatile @Nullable List<Entity> entities;

  /** Of two names with one id, that of the older table stands. */
  Directory(Catalog catalog, Function<Listing, Cache> compiler) {
    this.catalog = catalog;
    this.compiler = compiler;
    catalog.tables().stream()
        .sorted(Comparator.comparingLong(TableDefinition::id))
        .forEach(
            table -> {
              String own = new CacheTraits(table.properties()).cacheName();
              if (own != null) {
                add(new Listing(own, table, !CacheDefinitions.isStructure(own)));
              }
              if (own == null || !PlainLayout.fits(table)) {
                add(new Listing(table.name().toString(), table, own == null));
              }
            });
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Whether the snapshot's trees are those that these caches describe. */
  public boolean describes(Snapshot snapshot) {
    return snapshot.lastChange(SystemTrees.CATALOG) == catalog.version();
  }

  public Collection<Listing> listings() {
    return Collections.unmodifiableCollection(listings.values());
  }

  public @Nullable Cache find(int cacheId) {
    Cache cache = compiled.get(cacheId);
    if (cache != null) {
      return cache;
    }
    Listing listing = listings.get(cacheId);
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
    return named != null && named.definition().id() == table.id()
        ? named
        : compiler.apply(new Listing(name, table, false));
  }

  public List<Entity> entities() {
    List<Entity> known = entities;
    if (known == null) {
      known =
          catalog.tables().stream()
              .filter(table -> new CacheTraits(table.properties()).entityZone() != null)
              .map(this::of)
              .flatMap(cache -> cache.entities().stream().map(table -> new Entity(cache, table)))
              .toList();
      entities = known;
    }
    return known;
  }

  /** The query entity that a name in SQL finds, if any. */
  public @Nullable Entity entity(QualifiedName name, @Nullable String currentSchema) {
    Name schema =
        name.schema() != null || currentSchema == null ? name.schema() : Name.of(currentSchema);
    Entity found = null;
    int similar = 0;
    for (Entity entity : entities()) {
      ObjectName own = entity.table.name();
      if (schema != null && schema.matches(own.schema()) && name.name().matches(own.name())) {
        if (schema.text().equals(own.schema()) && name.name().text().equals(own.name())) {
          return entity;
        }
        found = entity;
        similar++;
      }
    }
    // A table that has just this name comes before an entity whose name is only like it.
    return similar == 1
            && schema != null
            && catalog.relation(new ObjectName(schema.text(), name.name().text())) == null
        ? found
        : null;
  }

  private void add(Listing listing) {
    listings.putIfAbsent(BinaryIds.ofCache(listing.name), listing);
  }
}
