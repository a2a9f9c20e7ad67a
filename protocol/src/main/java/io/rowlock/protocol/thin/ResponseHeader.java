package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The start of a server's message. The body follows unless there is a failure.
 *
 * <pre>
 * before 1.4   i64 id, i32 status, [not 0: str message]
 * from 1.4     i64 id, i16 flags, [2: i64, i32 topology], [4: i16 op], [1: i32 status, str message]
 * </pre>
 *
 * @param id that of the request, or for a notification that of its resource
 * @param topology there if it has changed since the last response
 * @param notification there if this answers no request
 */
public record ResponseHeader(
    long id, @Nullable Topology topology, @Nullable Op notification, @Nullable Failure failure) {
  private static final int FAILED = 1;
  private static final int TOPOLOGY_CHANGED = 2;
  private static final int NOTIFICATION = 4;

  /** The version of the set of nodes, and under it that of the set of caches. */
  public record Topology(long major, int minor) {
    public void write(WireWriter out) {
      out.writeLong(major).writeInt(minor);
    }
  }

  /** Why a request failed. */
  public record Failure(Status status, String message) {}

  public static ResponseHeader read(WireReader in, ProtocolVersion version) {
    long id = in.readLong();
    if (!version.hasResponseFlags()) {
      int status = in.readInt();
      return new ResponseHeader(id, null, null, status == 0 ? null : readFailure(status, in));
    }
    int flags = in.readShort();
    return new ResponseHeader(
        id,
        (flags & TOPOLOGY_CHANGED) != 0 ? new Topology(in.readLong(), in.readInt()) : null,
        (flags & NOTIFICATION) != 0 ? Op.of(in.readShort()) : null,
        (flags & FAILED) != 0 ? readFailure(in.readInt(), in) : null);
  }

  public void write(WireWriter out, ProtocolVersion version) {
    out.writeLong(id);
    if (version.hasResponseFlags()) {
      out.writeShort(
          (failure != null ? FAILED : 0)
              | (topology != null ? TOPOLOGY_CHANGED : 0)
              | (notification != null ? NOTIFICATION : 0));
      if (topology != null) {
        topology.write(out);
      }
      if (notification != null) {
        out.writeShort(notification.code());
      }
    } else if (failure == null) {
      out.writeInt(Status.SUCCESS.code());
    }
    if (failure != null) {
      out.writeInt(failure.status.code()).writeString(failure.message);
    }
  }

  private static Failure readFailure(int status, WireReader in) {
    return new Failure(Status.of(status), Objects.requireNonNullElse(in.readNullableString(), ""));
  }
}
