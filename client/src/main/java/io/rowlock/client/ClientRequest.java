package io.rowlock.client;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request, and how to read its answer. Both may depend on the connection that it goes over.
 *
 * @param repeatable whether it may be sent again over another connection
 */
record ClientRequest<T extends @Nullable Object>(
    Op op,
    boolean repeatable,
    BiConsumer<ServerConnection, WireWriter> body,
    BiFunction<ServerConnection, WireReader, T> answer) {
  /** One whose answer is empty. */
  static ClientRequest<@Nullable Void> of(Op op, boolean repeatable, Consumer<WireWriter> body) {
    return new ClientRequest<@Nullable Void>(
        op, repeatable, (link, out) -> body.accept(out), (link, in) -> null);
  }
}
