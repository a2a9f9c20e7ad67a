package io.rowlock.thinclient.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.ddl.DefinitionError;
import io.rowlock.query.ddl.Definitions;
import io.rowlock.query.ddl.SchemaChange;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.TableOptions;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.Collation;
import io.rowlock.thinclient.reply.Refusal;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Makes and drops the tables of caches. Futures complete on the session's thread. */
public record CacheDefinitions(Caches caches, Session session) {
  /** Holds the tables of plain caches. */
  private static final String SCHEMA = "caches";

  /** The schema of thin SQL that names none. It is made with its first table. */
  public static final String PUBLIC = "PUBLIC";

  /** Starts the names of the caches behind atomic longs and sets. */
  public static final String STRUCTURE_PREFIX = "$structure$";

  private static final int MAX_NAME_LENGTH = 1024;

  /** Every configuration stays on the heap, in the catalog. */
  private static final int MAX_CONFIGURATION_BYTES = 256 << 10;

  private static final int MAX_IDENTIFIER_LENGTH = 64;

  static boolean isStructure(String cacheName) {
    return cacheName.startsWith(STRUCTURE_PREFIX);
  }

  /** The name itself if SQL can have it, and otherwise its start and its id. */
  static String shortened(String name) {
    if (name.length() <= MAX_IDENTIFIER_LENGTH && !name.endsWith(" ") && name.indexOf('\0') < 0) {
      return name;
    }
    String id = "$%08x".formatted(BinaryIds.ofCache(name));
    int kept = Math.min(name.length(), MAX_IDENTIFIER_LENGTH - id.length());
    return name.substring(0, Character.isHighSurrogate(name.charAt(kept - 1)) ? kept - 1 : kept)
            .replace('\0', '_')
        + id;
  }

  /** Makes a plain cache. */
  public CompletableFuture<?> create(CacheConfiguration configuration, boolean mayExist) {
    if (isStructure(nameIn(configuration))) {
      throw Refusal.failed("Cache names that start with %s are reserved", STRUCTURE_PREFIX);
    }
    return create(configuration, mayExist, traits -> {});
  }

  /** Makes the cache behind a structure, unless it exists. */
  public CompletableFuture<?> createStructure(String name, Consumer<CacheTraits> more) {
    return create(CacheConfiguration.named(name), true, more);
  }

  /** Runs CREATE TABLE, and gives the table the cache that Ignite would. */
  public CompletableFuture<Result> createTable(
      Definition.CreateTable create, List<Constant> arguments) {
    TableOptions options = create.options();
    TableParameters parameters = new TableParameters(options.cacheParameters());
    Definition.CreateTable plain =
        new Definition.CreateTable(
            create.name(),
            create.ifNotExists(),
            create.columns(),
            create.constraints(),
            new TableOptions(
                options.collation(),
                options.autoIncrement(),
                options.comment(),
                options.storageHints(),
                Map.of()),
            create.query());
    Invocation invocation = session.invocation(arguments);
    return Definitions.run(
        invocation,
        change -> {
          ObjectName name = invocation.resolve(create.name());
          session.principal().require(Privilege.CREATE, name);
          if (name.schema().equals(PUBLIC)
              || caches
                  .current()
                  .entitySchemasLike(name.schema())
                  .anyMatch(name.schema()::equals)) {
            change.ensureSchema(name.schema(), Collation.UTF8MB4_0900_BIN);
          }
          if (change.find(name) == null && hasEntity(name)) {
            change.excuse(create.ifNotExists(), DefinitionError.TABLE_EXISTS.error(name.name()));
            return;
          }
          change.createTable(
              plain,
              draft -> {
                CacheConfiguration configuration = checked(parameters.configuration(name));
                claimName(change, nameIn(configuration), false);
                CacheTraits traits = new CacheTraits(draft.properties());
                Caches.setConfiguration(traits, configuration);
                parameters.setShapes(traits);
              });
        });
  }

  /** Drops a cache's table, whatever made it, once the transactions that use it have ended. */
  public CompletableFuture<?> destroy(int cacheId) {
    caches.state().require(true);
    return Definitions.run(
        session.invocation(List.of()),
        change -> {
          TableDefinition table = caches.current().require(cacheId).definition();
          session.principal().require(Privilege.DROP, table.name());
          if (!(change.find(table.name()) instanceof TableDefinition locked
              && locked.id() == table.id())) {
            throw change.attempt().restart();
          }
          change.dropTables(List.of(table.name()));
        });
  }

  private CompletableFuture<?> create(
      CacheConfiguration given, boolean mayExist, Consumer<CacheTraits> more) {
    String name = nameIn(given);
    caches.state().require(false);
    if (exists(name, mayExist)) {
      return CompletableFuture.completedFuture(Result.NONE);
    }
    caches.state().require(true);
    ObjectName table = new ObjectName(SCHEMA, shortened(name));
    session.principal().require(Privilege.CREATE, table);
    CacheConfiguration configuration = checked(given);
    ZoneId zone = caches.conversions().zone();
    List<EntityTable> entities = EntityTable.allOf(configuration, zone);
    return Definitions.run(
        session.invocation(List.of()),
        change -> {
          change.ensureSchema(SCHEMA, Collation.UTF8MB4_0900_BIN);
          if (!claimName(change, name, mayExist)) {
            return;
          }
          claimTables(change, entities);
          change.createTable(
              table,
              draft -> {
                PlainLayout.define(draft);
                entities.forEach(entity -> entity.define(draft));
                CacheTraits traits = new CacheTraits(draft.properties());
                Caches.setConfiguration(traits, configuration);
                if (!entities.isEmpty()) {
                  traits.setEntityZone(zone);
                }
                more.accept(traits);
              });
        });
  }

  /** Locks the name's id. False if the cache exists already, and may. */
  private boolean claimName(SchemaChange change, String name, boolean mayExist) {
    change
        .attempt()
        .lock(
            LockKey.name(("cache " + BinaryIds.ofCache(name)).getBytes(UTF_8)), LockMode.EXCLUSIVE);
    return !exists(name, mayExist);
  }

  private boolean exists(String name, boolean mayExist) {
    Cache taken = caches.current().find(BinaryIds.ofCache(name));
    if (taken != null && !taken.name().equals(name)) {
      throw Refusal.failed(
          "Cache ID conflict (change the cache name) [cacheName=%s, conflictingCacheName=%s]",
          name, taken.name());
    }
    if (taken != null && !mayExist) {
      throw new Refusal(
          Status.CACHE_EXISTS,
          "Failed to start cache (a cache with the same name is already started): " + name);
    }
    return taken != null;
  }

  private void claimTables(SchemaChange change, List<EntityTable> entities) {
    Set<ObjectName> claimed = new HashSet<>();
    for (EntityTable entity : entities) {
      // Its name hides any table that is made later, so it needs the right to make that table.
      session.principal().require(Privilege.CREATE, entity.name());
      if (change.find(entity.name()) != null
          || hasEntity(entity.name())
          || !claimed.add(entity.name())) {
        throw DefinitionError.TABLE_EXISTS.error(entity.name());
      }
    }
  }

  private boolean hasEntity(ObjectName name) {
    return caches.current().entity(QualifiedName.of(name.schema(), name.name()), null) != null;
  }

  private static String nameIn(CacheConfiguration configuration) {
    String name = configuration.get(CacheProperty.NAME).orElse("");
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
      throw Refusal.failed(
          "Cache name must not be null or empty, nor longer than %d characters", MAX_NAME_LENGTH);
    }
    return name;
  }

  /** The configuration as it is kept. */
  private static CacheConfiguration checked(CacheConfiguration given) {
    WireWriter encoded = new WireWriter();
    given.writeRequest(encoded, ProtocolVersion.NEWEST);
    requireWithin("size in bytes", encoded.size(), 0, MAX_CONFIGURATION_BYTES);
    requireWithin(
        "atomicity mode",
        given.get(CacheProperty.ATOMICITY),
        CacheProperty.TRANSACTIONAL,
        CacheProperty.ATOMIC);
    requireWithin(
        "cache mode",
        given.get(CacheProperty.MODE),
        CacheProperty.REPLICATED,
        CacheProperty.PARTITIONED);
    requireWithin("number of backups", given.get(CacheProperty.BACKUPS), 0, Integer.MAX_VALUE);
    requireWithin(
        "write synchronization mode", given.get(CacheProperty.WRITE_SYNCHRONIZATION), 0, 2);
    requireWithin("rebalance mode", given.get(CacheProperty.REBALANCE_MODE), 0, 2);
    requireWithin("partition loss policy", given.get(CacheProperty.PARTITION_LOSS_POLICY), 0, 4);
    String region = given.get(CacheProperty.DATA_REGION).orElse("default");
    if (!region.equals("default")) {
      throw Refusal.failed("Requested DataRegion is not configured: %s", region);
    }
    boolean keepCase = given.get(CacheProperty.SQL_ESCAPE_ALL);
    CacheConfiguration named =
        given.with(
            CacheProperty.QUERY_ENTITIES,
            given.get(CacheProperty.QUERY_ENTITIES).stream()
                .map(entity -> EntityTable.withNames(entity, keepCase))
                .toList());
    return given.get(CacheProperty.MODE) == CacheProperty.REPLICATED
        ? named.with(CacheProperty.BACKUPS, Integer.MAX_VALUE)
        : named;
  }

  private static void requireWithin(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new Refusal(
          Status.INVALID_CACHE_CONFIGURATION,
          "The %s of a cache configuration is %d, but must be from %d to %d"
              .formatted(what, value, least, most));
    }
  }
}
