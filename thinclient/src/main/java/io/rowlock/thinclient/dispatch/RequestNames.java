package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.Op;
import io.rowlock.thinclient.cache.Directory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names requests for the log. Keys and values stay out of it. */
public final class RequestNames {
  private static final int CACHE_ID_OFFSET = Short.BYTES + Long.BYTES;

  /** Their statements are timed by their sessions. */
  private static final Set<Op> STATEMENTS = EnumSet.of(Op.SQL, Op.SQL_FIELDS, Op.INDEX_QUERY);

  private RequestNames() {}

  /** The first four bytes of a request's body, which in a request about a cache are its id. */
  public static int cacheIdIn(byte[] frame) {
    return frame.length < CACHE_ID_OFFSET + Integer.BYTES
        ? 0
        : ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN).getInt(CACHE_ID_OFFSET);
  }

  /** Null for a request that is not to be logged as such. */
  static @Nullable String of(int opCode, int cacheId, Directory directory) {
    Op op = Op.of(opCode);
    if (op == null || STATEMENTS.contains(op)) {
      return null;
    }
    boolean onCache = op == Op.SCAN || (opCode >= Op.GET.code() && opCode <= Op.INVOKE_ALL.code());
    Directory.NamedTable cache = onCache ? directory.listing(cacheId) : null;
    return cache == null ? op.name() : op + " on cache " + cache.name();
  }
}
