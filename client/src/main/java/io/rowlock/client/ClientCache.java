package io.rowlock.client;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cache. Any thread may use it, and an operation is part of the calling thread's transaction, if
 * that has one. No key or value may be null.
 *
 * <p>Each operation has a blocking and an asynchronous form, and fails with a {@link
 * ClientException}. Futures complete on the common pool, so their callbacks may use the client.
 */
public final class ClientCache<K, V> {
  private final String name;
  private final int id;
  private final ThreadTransactions transactions;

  ClientCache(String name, ThreadTransactions transactions) {
    this.name = name;
    this.id = BinaryIds.ofCache(name);
    this.transactions = transactions;
  }

  public String getName() {
    return name;
  }

  /** The value, or null if the key has none. */
  public @Nullable V get(K key) {
    return read(Op.GET, objects(key), this::value).await();
  }

  public CompletableFuture<@Nullable V> getAsync(K key) {
    return read(Op.GET, objects(key), this::value).later();
  }

  /** The keys that have values. A pessimistic transaction locks them in the order given. */
  public Map<K, V> getAll(Collection<? extends K> keys) {
    return read(Op.GET_ALL, list(keys), this::entries).await();
  }

  public CompletableFuture<Map<K, V>> getAllAsync(Collection<? extends K> keys) {
    return read(Op.GET_ALL, list(keys), this::entries).later();
  }

  public boolean containsKey(K key) {
    return read(Op.CONTAINS_KEY, objects(key), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> containsKeyAsync(K key) {
    return read(Op.CONTAINS_KEY, objects(key), WireReader::readBoolean).later();
  }

  /** Whether all of them have values. */
  public boolean containsKeys(Collection<? extends K> keys) {
    return read(Op.CONTAINS_KEYS, list(keys), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> containsKeysAsync(Collection<? extends K> keys) {
    return read(Op.CONTAINS_KEYS, list(keys), WireReader::readBoolean).later();
  }

  public long size() {
    return read(Op.SIZE, out -> out.writeInt(0), WireReader::readLong).await();
  }

  public CompletableFuture<Long> sizeAsync() {
    return read(Op.SIZE, out -> out.writeInt(0), WireReader::readLong).later();
  }

  public void put(K key, V value) {
    write(Op.PUT, objects(key, value)).await();
  }

  public CompletableFuture<@Nullable Void> putAsync(K key, V value) {
    return write(Op.PUT, objects(key, value)).later();
  }

  public void putAll(Map<? extends K, ? extends V> entries) {
    write(Op.PUT_ALL, pairs(entries)).await();
  }

  public CompletableFuture<@Nullable Void> putAllAsync(Map<? extends K, ? extends V> entries) {
    return write(Op.PUT_ALL, pairs(entries)).later();
  }

  /** Whether it was stored. */
  public boolean putIfAbsent(K key, V value) {
    return write(Op.PUT_IF_ABSENT, objects(key, value), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> putIfAbsentAsync(K key, V value) {
    return write(Op.PUT_IF_ABSENT, objects(key, value), WireReader::readBoolean).later();
  }

  public @Nullable V getAndPut(K key, V value) {
    return write(Op.GET_AND_PUT, objects(key, value), this::value).await();
  }

  public CompletableFuture<@Nullable V> getAndPutAsync(K key, V value) {
    return write(Op.GET_AND_PUT, objects(key, value), this::value).later();
  }

  /** The present value, or null if this one was stored. */
  public @Nullable V getAndPutIfAbsent(K key, V value) {
    return write(Op.GET_AND_PUT_IF_ABSENT, objects(key, value), this::value).await();
  }

  public CompletableFuture<@Nullable V> getAndPutIfAbsentAsync(K key, V value) {
    return write(Op.GET_AND_PUT_IF_ABSENT, objects(key, value), this::value).later();
  }

  /** The old value, or null, with nothing stored, if there was none. */
  public @Nullable V getAndReplace(K key, V value) {
    return write(Op.GET_AND_REPLACE, objects(key, value), this::value).await();
  }

  public CompletableFuture<@Nullable V> getAndReplaceAsync(K key, V value) {
    return write(Op.GET_AND_REPLACE, objects(key, value), this::value).later();
  }

  public @Nullable V getAndRemove(K key) {
    return write(Op.GET_AND_REMOVE, objects(key), this::value).await();
  }

  public CompletableFuture<@Nullable V> getAndRemoveAsync(K key) {
    return write(Op.GET_AND_REMOVE, objects(key), this::value).later();
  }

  /** Stores the value only if the key has one. */
  public boolean replace(K key, V value) {
    return write(Op.REPLACE, objects(key, value), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> replaceAsync(K key, V value) {
    return write(Op.REPLACE, objects(key, value), WireReader::readBoolean).later();
  }

  public boolean replace(K key, V expected, V value) {
    return write(Op.REPLACE_IF_EQUAL, objects(key, expected, value), WireReader::readBoolean)
        .await();
  }

  public CompletableFuture<Boolean> replaceAsync(K key, V expected, V value) {
    return write(Op.REPLACE_IF_EQUAL, objects(key, expected, value), WireReader::readBoolean)
        .later();
  }

  public boolean remove(K key) {
    return write(Op.REMOVE, objects(key), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> removeAsync(K key) {
    return write(Op.REMOVE, objects(key), WireReader::readBoolean).later();
  }

  public boolean remove(K key, V expected) {
    return write(Op.REMOVE_IF_EQUAL, objects(key, expected), WireReader::readBoolean).await();
  }

  public CompletableFuture<Boolean> removeAsync(K key, V expected) {
    return write(Op.REMOVE_IF_EQUAL, objects(key, expected), WireReader::readBoolean).later();
  }

  public void removeAll(Collection<? extends K> keys) {
    write(Op.REMOVE_KEYS, list(keys)).await();
  }

  public CompletableFuture<@Nullable Void> removeAllAsync(Collection<? extends K> keys) {
    return write(Op.REMOVE_KEYS, list(keys)).later();
  }

  /** Removes every entry, waiting for those that are locked. Not in a transaction. */
  public void removeAll() {
    emptyOutsideTransaction(Op.REMOVE_ALL).await();
  }

  public CompletableFuture<@Nullable Void> removeAllAsync() {
    return emptyOutsideTransaction(Op.REMOVE_ALL).later();
  }

  /** Removes every entry that is not locked. Not in a transaction. */
  public void clear() {
    emptyOutsideTransaction(Op.CLEAR).await();
  }

  public CompletableFuture<@Nullable Void> clearAsync() {
    return emptyOutsideTransaction(Op.CLEAR).later();
  }

  private <T extends @Nullable Object> PendingReply<T> read(
      Op op, Consumer<WireWriter> body, Function<WireReader, T> answer) {
    return send(op, true, body, answer);
  }

  private <T extends @Nullable Object> PendingReply<T> write(
      Op op, Consumer<WireWriter> body, Function<WireReader, T> answer) {
    return send(op, false, body, answer);
  }

  private PendingReply<@Nullable Void> write(Op op, Consumer<WireWriter> body) {
    return this.<@Nullable Void>send(op, false, body, in -> null);
  }

  private PendingReply<@Nullable Void> emptyOutsideTransaction(Op op) {
    if (transactions.current() != null) {
      throw new IllegalStateException("A cache cannot be emptied inside a transaction");
    }
    return write(op, out -> {});
  }

  private <T extends @Nullable Object> PendingReply<T> send(
      Op op, boolean repeatable, Consumer<WireWriter> body, Function<WireReader, T> answer) {
    RemoteTransaction transaction = transactions.current();
    CacheHeader header = new CacheHeader(id, null, transaction == null ? null : transaction.id());
    return transactions.send(
        new ClientRequest<>(
            op,
            repeatable,
            (link, out) -> {
              header.write(out);
              body.accept(out);
            },
            (link, in) -> answer.apply(in)));
  }

  /** Encoded at once, so that the caller may change its arrays and collections afterwards. */
  private static Consumer<WireWriter> objects(Object... values) {
    List<DataObject> encoded =
        Stream.of(values)
            .map(value -> JavaValues.encode(requireNonNull(value, "a key or value is null")))
            .toList();
    return out -> encoded.forEach(out::writeObject);
  }

  private static Consumer<WireWriter> list(Collection<?> values) {
    return counted(values.size(), objects(values.toArray()));
  }

  private static Consumer<WireWriter> pairs(Map<?, ?> entries) {
    return counted(
        entries.size(),
        objects(
            entries.entrySet().stream()
                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toArray()));
  }

  private static Consumer<WireWriter> counted(int count, Consumer<WireWriter> items) {
    return out -> items.accept(out.writeInt(count));
  }

  @SuppressWarnings("unchecked") // The caller chose the types.
  private @Nullable V value(WireReader in) {
    return (V) JavaValues.decode(in.readObject());
  }

  @SuppressWarnings("unchecked") // The caller chose the types.
  private Map<K, V> entries(WireReader in) {
    Map<K, V> entries = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      entries.put((K) JavaValues.decode(in.readObject()), value(in));
    }
    return entries;
  }
}
