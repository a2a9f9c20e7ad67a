package io.rowlock.query.session;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The locks of GET_LOCK(), which belong to sessions and outlast transactions. A waiter is not
 * queued: its statement pauses and asks again. Guarded by this object's monitor.
 */
final class NamedLocks {
  /** That one session may hold, counting each time that it took one. */
  static final int MAX_HELD = 1000;

  private final Map<String, Holder> holders = new HashMap<>();

  /** The connection whose session has the lock, if any. */
  synchronized OptionalLong connectionWith(String name) {
    Holder holder = holders.get(name);
    return holder == null ? OptionalLong.empty() : OptionalLong.of(holder.connectionId);
  }

  /** One session's locks. */
  final class Holder {
    private final long connectionId;
    private final List<String> held = new ArrayList<>(0);
    private @Nullable String wanted;
    private boolean closed;

    Holder(long connectionId) {
      this.connectionId = connectionId;
    }

    /** A name for each time that it was taken. */
    List<String> held() {
      synchronized (NamedLocks.this) {
        return new ArrayList<>(held);
      }
    }

    boolean tryTake(String name) {
      synchronized (NamedLocks.this) {
        wanted = null;
        if (held.size() == MAX_HELD) {
          throw SessionError.LIMIT_REACHED.error(MAX_HELD + " named locks");
        }
        return !closed
            && holders.computeIfAbsent(name, free -> this).equals(this)
            && held.add(name);
      }
    }

    /** Notes that it will ask again. Fails if the lock's holder is waiting for this one. */
    void await(String name) {
      synchronized (NamedLocks.this) {
        for (Holder other = holders.get(name); other != null; other = holders.get(other.wanted)) {
          if (other.equals(this)) {
            throw SessionError.NAMED_LOCK_DEADLOCK.error();
          }
        }
        wanted = name;
      }
    }

    /** Lets go of each name once, and waits no longer. */
    void release(List<String> names) {
      synchronized (NamedLocks.this) {
        wanted = null;
        for (String name : names) {
          if (held.remove(name) && !held.contains(name)) {
            holders.remove(name);
          }
        }
      }
    }

    void close() {
      synchronized (NamedLocks.this) {
        closed = true;
        release(held());
      }
    }
  }
}
