package io.rowlock.thinclient.cache;

import io.rowlock.engine.store.Snapshot;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.layout.DocumentLayout;
import io.rowlock.query.layout.Layout;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.SqlValues;
import io.rowlock.query.session.Database;
import io.rowlock.query.table.Table;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What all connections share about caches. Thread-safe. */
public final class Caches {
  /** The layout in which configurations are stored, whatever later releases speak. */
  private static final ProtocolVersion STORED_AS = new ProtocolVersion(1, 7, 0);

  private final Database database;
  private final BinaryTypes types;
  private final ClusterState state;
  private volatile Directory newest;

  public Caches(Database database, BinaryTypes types, ClusterState state) {
    this.database = database;
    this.types = types;
    this.state = state;
    this.newest = new Directory(database.catalog(), this::compile);
  }

  public Database database() {
    return database;
  }

  public BinaryTypes types() {
    return types;
  }

  public ClusterState state() {
    return state;
  }

  public long nowMillis() {
    return database.clock().millis();
  }

  /** Conversions in the server's time zone. */
  public SqlValues conversions() {
    return new SqlValues(database.globals().settings().zone());
  }

  /** Those of the newest committed catalog. */
  public Directory current() {
    Catalog catalog = database.catalog();
    Directory known = newest;
    return known.catalog().version() >= catalog.version() ? known : replace(catalog);
  }

  /** Those that somebody looked at last, which costs nothing but may be out of date. */
  public Directory lastSeen() {
    return newest;
  }

  /** Those that describe the snapshot, or null if the catalog has changed since it was taken. */
  public @Nullable Directory at(Snapshot snapshot) {
    Directory known = newest;
    if (known.describes(snapshot)) {
      return known;
    }
    known = current();
    return known.describes(snapshot) ? known : null;
  }

  /** Finds a cache, and checks that it may be used so. */
  public Cache open(Directory directory, int cacheId, Principal principal, Use use) {
    state.require(use.writes());
    Cache cache = directory.require(cacheId);
    use.require(principal, cache.definition().name());
    return cache;
  }

  private synchronized Directory replace(Catalog catalog) {
    if (newest.catalog().version() < catalog.version()) {
      newest = new Directory(catalog, this::compile);
    }
    return newest;
  }

  static void setConfiguration(CacheTraits traits, CacheConfiguration configuration) {
    WireWriter out = new WireWriter();
    configuration.writeRequest(out, STORED_AS);
    traits.setConfiguration(configuration.get(CacheProperty.NAME).orElseThrow(), out.toBytes());
  }

  static CacheConfiguration configurationOf(CacheTraits traits) {
    byte[] stored = traits.configuration();
    return stored == null
        ? CacheConfiguration.DEFAULT.with(CacheProperty.ATOMICITY, CacheProperty.TRANSACTIONAL)
        : CacheConfiguration.readRequest(new WireReader(stored), STORED_AS);
  }

  private Cache compile(Directory.NamedTable listing) {
    TableDefinition definition = listing.table();
    Table table = database.tables().of(definition);
    CacheTraits traits = new CacheTraits(definition.properties());
    CacheConfiguration configuration =
        configurationOf(traits).with(CacheProperty.NAME, Optional.of(listing.name()));
    boolean transactional =
        configuration.get(CacheProperty.ATOMICITY) == CacheProperty.TRANSACTIONAL;
    if (traits.cacheName() == null || !PlainLayout.fits(definition)) {
      Layout layout =
          definition.isCollection()
              ? new DocumentLayout(table)
              : new ColumnLayout(table, types, this::conversions);
      return new Cache(
          listing.name(),
          table,
          layout,
          configuration,
          List.of(),
          transactional,
          ExpiryPolicy.NONE);
    }
    ZoneId zone = traits.entityZone();
    return new Cache(
        listing.name(),
        table,
        new PlainLayout(table),
        configuration,
        zone == null ? List.of() : EntityTable.allOf(configuration, zone),
        transactional,
        configuration.get(CacheProperty.EXPIRY).orElse(ExpiryPolicy.NONE));
  }
}
