package io.rowlock.thinclient.dispatch;

import io.rowlock.engine.memory.MemoryException;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.Status;
import io.rowlock.thinclient.reply.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One connection's cursors, listeners and streamers, by their ids. For that connection's thread.
 */
public final class Resources {
  /** As in Ignite. An open cursor may hold a snapshot. */
  private static final int MAX_OPEN = 128;

  /** Something that a client holds by its id. */
  public interface Resource {
    void close();

    /** Called when the client has caught up with its reading. */
    default void resume() {}

    /** The heap that it takes for as long as it is open. This must not change. */
    default long keptBytes() {
      return 1024;
    }
  }

  private final Map<Long, Resource> open = new HashMap<>();
  private final Reservation memory;
  private long lastId;
  private boolean closed;

  Resources(Reservation memory) {
    this.memory = memory;
  }

  /** Fails unless one more may be opened. */
  public void requireRoom() {
    if (closed || open.size() >= MAX_OPEN) {
      throw new Refusal(
          Status.TOO_MANY_CURSORS,
          "Too many open cursors (the limit is "
              + MAX_OPEN
              + " a connection): close some, or read them to their end");
    }
  }

  /** An id for something that has already ended. */
  public long nextId() {
    return ++lastId;
  }

  /** Takes over the resource, and closes it if there is no room. */
  public long add(Resource resource) {
    try {
      requireRoom();
      memory.add(resource.keptBytes());
    } catch (Refusal | MemoryException full) {
      resource.close();
      throw new Refusal(Status.TOO_MANY_CURSORS, Refusal.of(full).getMessage());
    }
    open.put(nextId(), resource);
    return lastId;
  }

  public <T extends Resource> T require(long id, Class<T> kind) {
    Resource resource = open.get(id);
    if (!kind.isInstance(resource)) {
      throw new Refusal(Status.NO_SUCH_RESOURCE, "Failed to find resource with id: " + id);
    }
    return kind.cast(resource);
  }

  /** Does nothing if it is closed already. */
  public void close(long id) {
    Resource resource = open.remove(id);
    if (resource != null) {
      resource.close();
      memory.add(-resource.keptBytes());
    }
  }

  public void resumeAll() {
    List.copyOf(open.values()).forEach(Resource::resume);
  }

  void closeAll() {
    closed = true;
    List.copyOf(open.keySet()).forEach(this::close);
  }
}
