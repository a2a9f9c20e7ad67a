package io.rowlock.thinclient.reply;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The body of a successful response. It is written once, on the connection's thread. */
@FunctionalInterface
public interface Response {
  /** How much of keys and values one response may hold. It is built on the heap whole. */
  int MAX_BYTES = (int) Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 3);

  Response EMPTY = out -> {};

  void writeTo(WireWriter out);

  /** Bytes that follow what it writes, and are too many to be copied on the heap once more. */
  default List<byte[]> tail() {
    return List.of();
  }

  static Response ofBoolean(boolean value) {
    return out -> out.writeBoolean(value);
  }

  static Response ofLong(long value) {
    return out -> out.writeLong(value);
  }

  static Response ofObject(@Nullable DataObject object) {
    return out -> out.writeObject(object == null ? DataObject.NULL : object);
  }

  static CompletableFuture<Response> now(Response reply) {
    return CompletableFuture.completedFuture(reply);
  }
}
