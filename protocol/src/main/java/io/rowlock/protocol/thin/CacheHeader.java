package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import org.jspecify.annotations.Nullable;

/**
 * The start of a request about a cache: {@code i32 cache id, i8 flags, [4: expiry policy], [2: i32
 * transaction id]}. Flag 1, keep binary, matters only to user code on a server, and is not kept.
 *
 * @param expiry replaces the cache's policy for this request
 */
public record CacheHeader(
    int cacheId, @Nullable ExpiryPolicy expiry, @Nullable Integer transactionId) {
  private static final int IN_TRANSACTION = 2;
  private static final int WITH_EXPIRY = 4;

  /** With no policy and no transaction. */
  public static CacheHeader of(int cacheId) {
    return new CacheHeader(cacheId, null, null);
  }

  public static CacheHeader read(WireReader in) {
    int cacheId = in.readInt();
    int flags = in.readByte();
    return new CacheHeader(
        cacheId,
        (flags & WITH_EXPIRY) != 0 ? ExpiryPolicy.read(in) : null,
        (flags & IN_TRANSACTION) != 0 ? in.readInt() : null);
  }

  public void write(WireWriter out) {
    out.writeInt(cacheId)
        .writeByte(
            (expiry != null ? WITH_EXPIRY : 0) | (transactionId != null ? IN_TRANSACTION : 0));
    if (expiry != null) {
      expiry.write(out);
    }
    if (transactionId != null) {
      out.writeInt(transactionId);
    }
  }
}
