package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** The handler of each operation. It is filled before the first connection, and only read after. */
public final class Routes {
  /** Serves one operation. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Reads the whole request before it changes anything. It is called on the client's thread, may
     * throw, and completes its future on that thread.
     */
    CompletableFuture<Response> handle(ThinSession client, WireReader in);
  }

  private final Map<Op, Handler> handlers = new EnumMap<>(Op.class);

  public void add(Op op, Handler handler) {
    handlers.put(op, handler);
  }

  /** For an operation that never waits. */
  public void addQuick(Op op, BiFunction<ThinSession, WireReader, Response> handler) {
    add(op, (client, in) -> Response.now(handler.apply(client, in)));
  }

  /** For operations that would run an application's classes. */
  public void refuseUserCode(String what, Op... ops) {
    for (Op op : ops) {
      add(op, (client, in) -> CompletableFuture.failedFuture(Refusal.ofUserCode(what)));
    }
  }

  public Handler find(int code) {
    Op op = Op.of(code);
    Handler handler = op == null ? null : handlers.get(op);
    if (handler == null) {
      throw new Refusal(Status.UNKNOWN_OP, "Invalid request op code: " + code);
    }
    return handler;
  }
}
