package io.rowlock.engine.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ServerMemoryTest {
  private static final long MIB = 1 << 20;

  private final ServerMemory memory =
      new ServerMemory(new MemoryLimits(80 * MIB, 32 * MIB, 64 * MIB, 192 * MIB));
  private final ScheduledExecutorService home = Executors.newSingleThreadScheduledExecutor();

  @AfterEach
  void stop() {
    home.shutdownNow();
  }

  @Test
  void aUseHasItsLimitAndAMarginForWhatIsSmall() {
    reserved(MemoryUse.TRANSACTION, 80 * MIB);
    assertThat(open(MemoryUse.TRANSACTION).tryResize(256 * 1024 + 1)).isFalse();
    for (int i = 0; i < 80; i++) {
      reserved(MemoryUse.TRANSACTION, 256 * 1024);
    }
    assertThat(open(MemoryUse.TRANSACTION).tryResize(16 * 1024 + 1)).isFalse();
    assertThat(open(MemoryUse.TRANSACTION).tryResize(16 * 1024)).isTrue();
  }

  @Test
  void oneConnectionAtATimePassesTheLimitOnRequestsUpToTheTotal() {
    reserved(MemoryUse.REQUEST, 64 * MIB);
    Reservation oversized = reserved(MemoryUse.REQUEST, MIB);
    assertThat(open(MemoryUse.REQUEST).tryResize(MIB)).isFalse();
    assertThat(oversized.tryResize(128 * MIB + 1)).isFalse();
    assertThat(oversized.tryResize(128 * MIB)).isTrue();
    oversized.close();
    assertThat(open(MemoryUse.REQUEST).tryResize(100 * MIB)).isTrue();
  }

  @Test
  void oneConnectionsResultsLeaveRoomForOthers() {
    MemoryAccount greedy = memory.open();
    int cursors = 0;
    while (greedy.open(MemoryUse.RESULT).tryResize(MIB)) {
      cursors++;
    }
    assertThat(cursors).isEqualTo(128);
    assertThat(open(MemoryUse.RESULT).tryResize(32 * MIB)).isTrue();
    assertThat(open(MemoryUse.TRANSACTION).tryResize(32 * MIB)).isTrue();
  }

  @Test
  void aBacklogIsNeverRefusedButTheNextResultIs() {
    List<MemoryAccount> deaf = List.of(memory.open(), memory.open(), memory.open());
    deaf.forEach(account -> account.open(MemoryUse.BACKLOG).record(50 * MIB));
    assertThat(open(MemoryUse.RESULT).tryResize(MIB)).isFalse();
    deaf.forEach(MemoryAccount::close);
    assertThat(MemoryUse.values()).allMatch(use -> memory.usedBytes(use) == 0);
  }

  @Test
  void requestsGetMemoryInOrderAndThoseThatHaveBegunFirst() {
    Reservation begun = reserved(MemoryUse.INPUT, 4 * MIB);
    Reservation running = reserved(MemoryUse.REQUEST, 50 * MIB);
    Reservation oversized = reserved(MemoryUse.REQUEST, 100 * MIB);
    CompletableFuture<Void> first = open(MemoryUse.INPUT).growWhenFree(30 * MIB, home);
    CompletableFuture<Void> wouldFit = open(MemoryUse.INPUT).growWhenFree(MIB, home);
    CompletableFuture<Void> grown = begun.growWhenFree(40 * MIB, home);
    assertThat(open(MemoryUse.INPUT).growWhenFree(256 * 1024, home)).isDone();
    assertThat(memory.waitingCount()).isEqualTo(3);

    running.close();
    grown.join();
    assertThat(memory.waitingCount()).isEqualTo(2);
    oversized.close();
    CompletableFuture.allOf(first, wouldFit).join();
  }

  @Test
  void closingAnAccountEndsItsWaitAndLetsTheNextIn() {
    reserved(MemoryUse.REQUEST, 50 * MIB);
    reserved(MemoryUse.REQUEST, 100 * MIB);
    MemoryAccount leaving = memory.open();
    CompletableFuture<Void> first = leaving.open(MemoryUse.INPUT).growWhenFree(30 * MIB, home);
    CompletableFuture<Void> second = open(MemoryUse.INPUT).growWhenFree(MIB, home);
    leaving.close();
    assertThatThrownBy(first::join).hasCauseInstanceOf(MemoryException.class);
    second.join();
    assertThat(memory.usedBytes(MemoryUse.REQUEST)).isEqualTo(151 * MIB);
  }

  @Test
  void anEstimateOfTheWholeHeapLeavesRoomForItsOwnWritesButNotForOthers() {
    MemoryAccount account = memory.open();
    assertThat(account.open(MemoryUse.INPUT).growWhenFree(1000 * MIB, home)).isCompleted();
    assertThat(open(MemoryUse.TRANSACTION).tryResize(80 * MIB)).isFalse();
    assertThat(account.open(MemoryUse.TRANSACTION).tryResize(80 * MIB)).isTrue();
  }

  private Reservation open(MemoryUse use) {
    return memory.open().open(use);
  }

  private Reservation reserved(MemoryUse use, long bytes) {
    Reservation reservation = open(use);
    reservation.resize(bytes);
    return reservation;
  }
}
