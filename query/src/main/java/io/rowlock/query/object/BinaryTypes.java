package io.rowlock.query.object;

import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.ComplexObject;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.sql.error.QueryException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The descriptions and class names of binary types, without which nobody can read a compact footer.
 * They are only ever added to. Thread-safe: readers take no latch, and writers this object's
 * monitor.
 *
 * <p>A change shows at once, and is submitted to the store in the same breath. That commit may
 * fail, so whoever stores an object or tells a client of its type waits for {@link #whenDurable}
 * first.
 */
public final class BinaryTypes implements ComplexObject.Schemas {
  /** A description is rewritten whole with each new schema. */
  private static final int MAX_TYPE_BYTES = 1 << 20;

  /** All of them stay on the heap. */
  private static final long MAX_TOTAL_BYTES = 32L << 20;

  private static final int OVERHEAD_BYTES = 100;
  private static final byte JAVA = 0;
  private static final char TYPE = 't';
  private static final char NAME = 'n';
  private static final CompletableFuture<Long> DURABLE = CompletableFuture.completedFuture(0L);

  private record Known(
      BinaryType type,
      Map<Integer, List<Integer>> schemas,
      int bytes,
      CompletableFuture<Long> durable) {}

  private record NameKey(byte platform, int typeId) {}

  private record KnownName(String name, CompletableFuture<Long> durable) {}

  private final Metadata metadata;
  private final Map<Integer, Known> types = new ConcurrentHashMap<>();
  private final Map<NameKey, KnownName> names = new ConcurrentHashMap<>();
  private long totalBytes;

  public BinaryTypes(Metadata metadata) {
    this.metadata = metadata;
    metadata.follow(TYPE, in -> learn(BinaryType.read(in)));
    metadata.follow(NAME, in -> learn(new NameKey(in.readByte(), in.readInt()), in.readString()));
  }

  /** Takes in a stored description. What was registered here is known already, and may be newer. */
  private synchronized void learn(BinaryType stored) {
    Known known = types.get(stored.id());
    BinaryType merged = known == null ? stored : TypeMerge.of(known.type, stored);
    if (known == null || !merged.equals(known.type)) {
      remember(merged, sizeOf(merged), known == null ? DURABLE : known.durable);
    }
  }

  private synchronized void learn(NameKey key, String stored) {
    if (!names.containsKey(key)) {
      remember(key, stored, DURABLE);
    }
  }

  public @Nullable BinaryType find(int typeId) {
    Known known = types.get(typeId);
    return known == null ? null : known.type;
  }

  public @Nullable String findName(byte platform, int typeId) {
    KnownName known = names.get(new NameKey(platform, typeId));
    return known != null
        ? known.name
        : platform == JAVA ? SerializedDates.classNameOf(typeId) : null;
  }

  /** Completes, on any thread, once all that is now known of the type's fields is durable. */
  public CompletableFuture<Long> whenDurable(int typeId) {
    Known known = types.get(typeId);
    return known == null ? DURABLE : known.durable;
  }

  @Override
  public @Nullable List<Integer> fieldIds(int typeId, int schemaId) {
    Known known = types.get(typeId);
    return known == null ? null : known.schemas.get(schemaId);
  }

  /** The ids of an object's fields. Fails if its footer is compact and nobody has described it. */
  public List<Integer> fieldIdsOf(ComplexObject object) {
    List<Integer> ids = object.fieldIds(this);
    if (ids == null) {
      throw ObjectError.UNKNOWN_SCHEMA.error(object.typeId());
    }
    return ids;
  }

  /** The name of a field, or its id if it has no known name. */
  public String fieldName(int typeId, int fieldId) {
    BinaryType type = find(typeId);
    for (BinaryType.Field field : type == null ? List.<BinaryType.Field>of() : type.fields()) {
      if (field.id() == fieldId) {
        return field.name();
      }
    }
    return "#" + fieldId;
  }

  /** Merges a description into what is known. Completes, on any thread, once that is durable. */
  public synchronized CompletableFuture<Long> register(BinaryType addition) {
    Known known = types.get(addition.id());
    BinaryType merged = TypeMerge.of(known == null ? null : known.type, addition);
    if (known != null && merged.equals(known.type) && !known.durable.isCompletedExceptionally()) {
      return known.durable;
    }
    int bytes = sizeOf(merged);
    requireRoom(bytes, bytes - (known == null ? 0 : known.bytes));
    CompletableFuture<Long> durable =
        metadata.put(
            new WireWriter().writeByte(TYPE).writeInt(merged.id()).toBytes(), merged::write);
    remember(merged, bytes, durable);
    return durable;
  }

  /** Completes, on any thread, once the name is durable. */
  public synchronized CompletableFuture<Long> registerName(byte platform, int typeId, String name) {
    NameKey key = new NameKey(platform, typeId);
    KnownName known = names.get(key);
    if (known != null && !known.name.equals(name)) {
      throw ObjectError.DUPLICATE_NAME.error(platform, typeId, known.name, name);
    }
    if (known != null && !known.durable.isCompletedExceptionally()) {
      return known.durable;
    }
    requireRoom(name.length(), OVERHEAD_BYTES + name.length());
    CompletableFuture<Long> durable =
        metadata.put(
            new WireWriter().writeByte(NAME).writeByte(platform).writeInt(typeId).toBytes(),
            out -> out.writeByte(platform).writeInt(typeId).writeString(name));
    remember(key, name, durable);
    return durable;
  }

  /**
   * Makes an object on the server's own account, and sees to it that clients can read it.
   *
   * @param describe gives the fields' descriptions, should the schema be new
   */
  public DataObject build(
      String typeName,
      List<Integer> fieldIds,
      List<DataObject> values,
      Supplier<List<BinaryType.Field>> describe) {
    int typeId = BinaryIds.ofName(typeName);
    int schemaId = BinaryIds.ofSchema(fieldIds);
    Known known = types.get(typeId);
    if (known == null
        || !fieldIds.equals(known.schemas.get(schemaId))
        || known.durable.isCompletedExceptionally()) {
      addSchema(typeName, new BinaryType.Schema(schemaId, fieldIds), describe.get());
    }
    return ComplexObject.build(typeId, schemaId, values);
  }

  /** What clients have said about the type and its fields stands. */
  private synchronized void addSchema(
      String typeName, BinaryType.Schema schema, List<BinaryType.Field> fields) {
    int typeId = BinaryIds.ofName(typeName);
    BinaryType old =
        Objects.requireNonNullElse(
            find(typeId),
            new BinaryType(typeId, typeName, null, List.of(), false, List.of(), List.of()));
    Set<Integer> described =
        old.fields().stream().map(BinaryType.Field::id).collect(Collectors.toSet());
    List<BinaryType.Field> added =
        fields.stream().filter(field -> !described.contains(field.id())).toList();
    try {
      Futures.detach(
          register(
              new BinaryType(
                  typeId,
                  old.name(),
                  old.affinityField(),
                  added,
                  false,
                  List.of(),
                  List.of(schema))));
    } catch (QueryException refusal) {
      throw ObjectError.CANNOT_BUILD.error(typeName, refusal.getMessage());
    }
  }

  private void requireRoom(int ownBytes, int addedBytes) {
    if (ownBytes > MAX_TYPE_BYTES || totalBytes + addedBytes > MAX_TOTAL_BYTES) {
      throw ObjectError.TYPE_TOO_LARGE.error(MAX_TYPE_BYTES, MAX_TOTAL_BYTES);
    }
  }

  private void remember(BinaryType type, int bytes, CompletableFuture<Long> durable) {
    Map<Integer, List<Integer>> schemas = new HashMap<>();
    type.schemas().forEach(schema -> schemas.put(schema.id(), schema.fieldIds()));
    Known old = types.put(type.id(), new Known(type, schemas, bytes, durable));
    totalBytes += bytes - (old == null ? 0 : old.bytes);
  }

  private void remember(NameKey key, String name, CompletableFuture<Long> durable) {
    if (names.put(key, new KnownName(name, durable)) == null) {
      totalBytes += OVERHEAD_BYTES + name.length();
    }
  }

  private static int sizeOf(BinaryType type) {
    WireWriter out = new WireWriter();
    type.write(out);
    return OVERHEAD_BYTES + out.size();
  }
}
