package io.rowlock.engine.lock;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random requests against a plain model of the queue rules, which knows every edge of waiting. */
class LockTableModelTest {
  private record Request(LockOwner owner, LockMode mode) {}

  private static final class ModelLock {
    final Map<LockOwner, LockMode> holders = new HashMap<>();
    final List<Request> queue = new ArrayList<>();

    List<LockOwner> blockers(Request request, int queuedAhead) {
      List<LockOwner> blockers = new ArrayList<>();
      holders.forEach(
          (holder, mode) -> {
            if (holder != request.owner && mode.conflictsWith(request.mode)) {
              blockers.add(holder);
            }
          });
      queue.subList(0, queuedAhead).forEach(ahead -> blockers.add(ahead.owner));
      return blockers;
    }

    int placeFor(Request request) {
      return holders.containsKey(request.owner) ? 0 : queue.size();
    }

    void grant(Request request) {
      holders.merge(request.owner, request.mode, LockMode::plus);
    }

    void grantQueued(Set<LockOwner> woken) {
      while (!queue.isEmpty() && blockers(queue.get(0), 0).isEmpty()) {
        Request head = queue.remove(0);
        grant(head);
        woken.add(head.owner);
      }
    }
  }

  private final LockTable table = new LockTable();
  private final Map<LockKey, ModelLock> model = new LinkedHashMap<>();
  private final Map<LockOwner, LockWait> tickets = new HashMap<>();
  private final Set<LockOwner> woken = new HashSet<>();
  private int deadlocks;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void grantsWakeUpsAndDeadlocksAreExactlyTheModels(int seed) {
    Random random = new Random(seed);
    List<LockOwner> owners =
        IntStream.range(0, 3 + seed % 6).mapToObj(i -> new LockOwner(i, i, "")).toList();
    List<LockKey> keys = IntStream.range(0, 1 + seed % 4).mapToObj(LockKey::table).toList();
    List<LockMode> modes =
        seed % 2 == 0 ? List.of(LockMode.SHARED, LockMode.EXCLUSIVE) : List.of(LockMode.values());
    keys.forEach(key -> model.put(key, new ModelLock()));

    for (int step = 0; step < 2_000; step++) {
      LockOwner owner = owners.get(random.nextInt(owners.size()));
      LockKey key = keys.get(random.nextInt(keys.size()));
      LockMode wanted = modes.get(random.nextInt(modes.size()));
      Request request =
          new Request(owner, model.get(key).holders.getOrDefault(owner, wanted).plus(wanted));
      int choice = random.nextInt(10);
      if (tickets.containsKey(owner)) {
        if (choice < 2) {
          cancel(owner);
        }
      } else if (choice < 5) {
        lock(key, request);
      } else if (choice < 6) {
        boolean busy = table.isBusy(owner, key, request.mode);
        assertThat(table.tryLock(owner, key, request.mode))
            .isEqualTo(tryGrant(model.get(key), request))
            .isNotEqualTo(busy);
      } else {
        weaken(key, owner, choice == 6);
      }
      checkAgreement();
    }

    owners.forEach(
        owner -> {
          if (tickets.containsKey(owner)) {
            cancel(owner);
            checkAgreement();
          }
        });
    keys.forEach(key -> owners.forEach(owner -> weaken(key, owner, false)));
    assertThat(table.size()).as("entries left behind").isZero();
    assertThat(deadlocks).as("deadlocks exercised").isPositive();
  }

  /** So many that the table remembers which were busy. */
  @Test
  void amongThousandsOfLockedRowsExactlyTheHeldOnesAreBusy() {
    Random random = new Random(1);
    List<LockOwner> owners = List.of(new LockOwner(1, 1, ""), new LockOwner(2, 2, ""));
    Map<LockKey, LockOwner> holders = new HashMap<>();
    for (int step = 0; step < 300_000; step++) {
      byte[] bytes = new byte[2 + 3 * random.nextInt(3)];
      ByteBuffer.wrap(bytes).putShort(bytes.length - 2, (short) random.nextInt(2000));
      LockKey key = LockKey.row(new TreeId(random.nextInt(2)), bytes);
      LockOwner owner = owners.get(random.nextInt(2));
      LockOwner holder = holders.get(key);
      assertThat(table.isBusy(owner, key, LockMode.SHARED))
          .isEqualTo(holder != null && holder != owner);
      if (holder == null) {
        assertThat(table.tryLock(owner, key, LockMode.EXCLUSIVE)).isTrue();
        holders.put(key, owner);
      } else if (random.nextInt(4) == 0) {
        table.release(holder, key);
        holders.remove(key);
      }
    }
  }

  private void lock(LockKey key, Request request) {
    ModelLock lock = model.get(key);
    LockResult result =
        table.lock(request.owner, null, key, request.mode, () -> woken.add(request.owner));
    if (tryGrant(lock, request)) {
      assertThat(result).isInstanceOf(LockResult.Granted.class);
      return;
    }
    lock.queue.add(lock.placeFor(request), request);
    if (waitsForItself(request.owner)) {
      assertThat(result).isInstanceOf(LockResult.Deadlock.class);
      List<LockOwner> cycle = ((LockResult.Deadlock) result).cycle();
      for (int i = 0; i < cycle.size(); i++) {
        assertThat(blockersOf(cycle.get(i))).contains(cycle.get((i + 1) % cycle.size()));
      }
      lock.queue.remove(request);
      deadlocks++;
    } else {
      assertThat(result).isInstanceOf(LockResult.Queued.class);
      tickets.put(request.owner, ((LockResult.Queued) result).ticket());
    }
  }

  private static boolean tryGrant(ModelLock lock, Request request) {
    boolean free = lock.blockers(request, lock.placeFor(request)).isEmpty();
    if (free) {
      lock.grant(request);
    }
    return free;
  }

  private void cancel(LockOwner owner) {
    assertThat(table.cancel(tickets.remove(owner))).isTrue();
    model.values().forEach(lock -> lock.queue.removeIf(request -> request.owner == owner));
  }

  private void weaken(LockKey key, LockOwner owner, boolean keepShared) {
    Map<LockOwner, LockMode> holders = model.get(key).holders;
    LockMode held = holders.remove(owner);
    if (held == null) {
      return;
    }
    if (keepShared) {
      LockMode kept = held.covers(LockMode.SHARED) ? LockMode.SHARED : LockMode.INTENTION_SHARED;
      holders.put(owner, kept);
      table.downgrade(owner, key, kept);
    } else {
      table.release(owner, key);
    }
  }

  private void checkAgreement() {
    Set<LockOwner> due = new HashSet<>();
    model.values().forEach(lock -> lock.grantQueued(due));
    assertThat(woken).as("wake-ups").isEqualTo(due);
    woken.forEach(
        owner ->
            assertThat(table.cancel(tickets.remove(owner))).as("cancel after the grant").isFalse());
    woken.clear();
    assertThat(table.waiters()).isEqualTo(tickets.keySet());
    assertThat(tickets.keySet().stream().anyMatch(this::waitsForItself))
        .as("missed deadlock")
        .isFalse();

    Set<List<?>> expected = new HashSet<>();
    model.forEach(
        (key, lock) ->
            lock.holders.forEach((owner, mode) -> expected.add(List.of(key, owner, mode))));
    Set<List<?>> held = new HashSet<>();
    table
        .describe()
        .filter(LockStatus::granted)
        .forEach(lock -> held.add(List.of(lock.key(), lock.owner(), lock.mode())));
    assertThat(held).isEqualTo(expected);
  }

  private boolean waitsForItself(LockOwner owner) {
    Set<LockOwner> reached = new HashSet<>();
    Deque<LockOwner> frontier = new ArrayDeque<>(blockersOf(owner));
    while (!frontier.isEmpty()) {
      LockOwner next = frontier.pop();
      if (reached.add(next)) {
        frontier.addAll(blockersOf(next));
      }
    }
    return reached.contains(owner);
  }

  private List<LockOwner> blockersOf(LockOwner owner) {
    for (ModelLock lock : model.values()) {
      for (int place = 0; place < lock.queue.size(); place++) {
        if (lock.queue.get(place).owner == owner) {
          return lock.blockers(lock.queue.get(place), place);
        }
      }
    }
    return List.of();
  }
}
