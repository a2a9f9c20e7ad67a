package io.rowlock.frontend.connection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryLimits;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.frontend.ClockedChannel;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.frontend.OwnPorts;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.thin.ThinFraming;
import io.rowlock.query.account.Principal;
import io.rowlock.query.account.Proof;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Connections;
import io.rowlock.sql.ast.Password;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The driver of connections, on a clock that the test moves. Its protocol has thin's frames, and
 * answers each with its size on a line. Their first byte says what else to do.
 */
class SerialConnectionTest {
  private static final int MIB = 1 << 20;
  private static final byte LOG_IN = 1;
  private static final byte WAIT = 2;
  private static final byte SEND_MUCH = 3;
  private static final Map<Timeout, Duration> TIMES =
      Map.of(
          Timeout.LOGIN, Duration.ofSeconds(10),
          Timeout.READ, Duration.ofSeconds(40),
          Timeout.WRITE, Duration.ofSeconds(60),
          Timeout.IDLE, Duration.ofHours(1));

  private static Principal root;

  private final ServerMemory memory = new ServerMemory(new MemoryLimits(MIB, MIB, MIB, 12 * MIB));
  private final Connections connections = new Connections(memory);
  private final CompletableFuture<Void> lock = new CompletableFuture<>();
  private final List<ClockedChannel> channels = new ArrayList<>();
  private int releases;

  @BeforeAll
  static void findRoot() {
    try (LoopbackServer server = LoopbackServer.start()) {
      root =
          server
              .database()
              .accounts()
              .logIn("root", OwnPorts.HERE, new Proof.Clear(new Password("")))
              .join();
    }
  }

  @AfterEach
  void aClosedConnectionIsReleasedOnceAndHoldsNothing() {
    channels.forEach(ClockedChannel::finishAndReleaseAll);
    assertThat(releases).isEqualTo(channels.size());
    assertThat(connections.all()).isEmpty();
    assertThat(memory.waitingCount()).isZero();
    assertThat(MemoryUse.values()).allMatch(use -> memory.usedBytes(use) == 0);
  }

  @Test
  void requestsDoNotExtendTheTimeToLogIn() {
    ClockedChannel channel = connect();
    channel.pass(Duration.ofSeconds(4));
    channel.receive(frame(1, 0));
    assertThat(replies(channel)).containsExactly("1");
    channel.assertClosesAfter(Duration.ofSeconds(6));
  }

  @Test
  void idleTimeCountsFromTheLastAnswerAndNotWhileARequestRuns() {
    ClockedChannel channel = logIn();
    channel.receive(frame(1, WAIT));
    channel.pass(Duration.ofDays(1));
    lock.complete(null);
    assertThat(replies(channel)).containsExactly("1");
    channel.assertClosesAfter(Duration.ofHours(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, MIB})
  void aPauseWithinAFrameCountsFromItsLastByte(int size) {
    ClockedChannel channel = logIn();
    channel.receive(Arrays.copyOf(frame(size, 0), 10));
    channel.pass(Duration.ofSeconds(39));
    channel.receive(new byte[1]);
    channel.assertClosesAfter(Duration.ofSeconds(40));
  }

  @Test
  void requestsAreAnsweredInOrderAndReadingStopsBehindOneThatWaits() {
    ClockedChannel channel = logIn();
    channel.receive(frame(1, WAIT));
    channel.receive(frame(ClientConnection.MAX_QUEUED_BYTES - 9, 0));
    assertThat(channel.config().isAutoRead()).isTrue();
    channel.receive(frame(1, 0));
    assertThat(channel.config().isAutoRead()).isFalse();
    assertThat(replies(channel)).isEmpty();
    lock.complete(null);
    assertThat(replies(channel)).containsExactly("1", "262135", "1");
    assertThat(channel.config().isAutoRead()).isTrue();
  }

  @Test
  void theTimeToReadStartsAgainWithEachPieceThatIsRead() {
    ClockedChannel channel = logIn();
    channel.stopReading();
    channel.receive(frame(1, SEND_MUCH));
    assertThat(figure("Rowlock_backlog_bytes")).isGreaterThanOrEqualTo(MIB);
    channel.pass(Duration.ofSeconds(59));
    channel.take(MIB / 4);
    channel.assertClosesAfter(Duration.ofSeconds(60));
    assertThat(figure("Rowlock_backlog_evictions")).isOne();
  }

  @Test
  void aLargeFrameIsNotReadUntilItHasMemory() {
    List<ClockedChannel> holders = takeAllMemory();
    ClockedChannel channel = logIn();
    byte[] large = frame(MIB, 0);
    channel.receive(Arrays.copyOf(large, 100));
    assertThat(channel.config().isAutoRead()).isFalse();
    holders.get(1).finishAndReleaseAll();
    channel.runPendingTasks();
    assertThat(channel.config().isAutoRead()).isTrue();
    channel.receive(Arrays.copyOfRange(large, 100, large.length));
    assertThat(replies(channel)).containsExactly("1048576");
  }

  @Test
  void aFrameThatGetsNoMemoryInTimeFailsAndTheConnectionGoesOn() {
    takeAllMemory();
    ClockedChannel channel = logIn();
    channel.receive(frame(MIB, 0));
    channel.receive(frame(2, 0));
    channel.pass(Reservation.MAX_WAIT.minusNanos(1));
    assertThat(replies(channel)).isEmpty();
    channel.pass(Duration.ofNanos(1));
    assertThat(replies(channel)).containsExactly("error 1041", "2");
  }

  @Test
  void aSmallFrameNeverWaits() {
    try (MemoryAccount others = memory.open();
        MemoryAccount more = memory.open()) {
      others.open(MemoryUse.REQUEST).record(100 * MIB);
      more.open(MemoryUse.REQUEST).record(100 * MIB);
      ClockedChannel channel = logIn();
      channel.receive(frame(InputBuffer.SMALL_FRAME_BYTES, 0));
      assertThat(replies(channel)).containsExactly("4096");
    }
  }

  @Test
  void aFrameThatCouldNeverFitIsPassedOver() {
    ClockedChannel channel = logIn();
    channel.receive(frame(6 * MIB + 1, 0));
    channel.receive(frame(6 * MIB, 0));
    assertThat(replies(channel)).containsExactly("error 1153", "6291456");
  }

  @Test
  void aFrameThatStopsHalfWayLosesItsMemoryOnlyIfOthersWait() {
    byte[] large = frame(MIB, 0);
    ClockedChannel stalled = logIn();
    stalled.receive(Arrays.copyOf(large, 100));
    stalled.pass(InputBuffer.PROGRESS_INTERVAL);
    assertThat(figure("Rowlock_request_bytes")).isEqualTo(2 * MIB);

    ClockedChannel other = logIn();
    other.receive(large);
    int sent = 100 + InputBuffer.MIN_PROGRESS_BYTES;
    stalled.receive(Arrays.copyOfRange(large, 100, sent));
    stalled.pass(InputBuffer.PROGRESS_INTERVAL);
    assertThat(replies(other)).isEmpty();
    stalled.pass(InputBuffer.PROGRESS_INTERVAL);
    assertThat(replies(other)).containsExactly("1048576");
    stalled.receive(Arrays.copyOfRange(large, sent, large.length));
    assertThat(replies(stalled)).containsExactly("error 1041");
  }

  @Test
  void aHeaderSetsNoMemoryAsideBeforeTheLogin() {
    connect().receive(Arrays.copyOf(frame(100_000, 0), 100));
    assertThat(figure("Rowlock_request_bytes")).isZero();
  }

  /** The limit, and the one request that may pass it. */
  private List<ClockedChannel> takeAllMemory() {
    List<ClockedChannel> holders = List.of(logIn(), logIn());
    holders.forEach(holder -> holder.receive(frame(MIB / 2, WAIT)));
    return holders;
  }

  private long figure(String name) {
    return connections.memoryFigures().get(name).getAsLong();
  }

  private ClockedChannel connect() {
    ClockedChannel channel = new ClockedChannel();
    channels.add(channel);
    channel.pipeline().addLast(new Sizes(channel));
    channel.runPendingTasks();
    return channel;
  }

  private ClockedChannel logIn() {
    ClockedChannel channel = connect();
    channel.receive(frame(1, LOG_IN));
    assertThat(replies(channel)).hasSize(1);
    return channel;
  }

  private static List<String> replies(ClockedChannel channel) {
    return new String(channel.sent(), UTF_8).lines().toList();
  }

  private static byte[] frame(int size, int first) {
    return ByteBuffer.allocate(4 + size)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(size)
        .put((byte) first)
        .array();
  }

  private final class Sizes extends SerialConnection {
    Sizes(Channel channel) {
      super(
          channel,
          connections,
          new WireFormat(
              Connection.Protocol.THIN, ThinFraming.INSTANCE, 2, WriteBufferWaterMark.DEFAULT));
    }

    @Override
    protected CompletableFuture<Void> answer(Frame frame) {
      byte order = frame.payload()[0];
      if (order == LOG_IN) {
        connection.setPrincipal(root);
      } else if (order == SEND_MUCH) {
        output.send(Unpooled.wrappedBuffer(new byte[MIB]));
      }
      CompletableFuture<Void> ran = order == WAIT ? lock : CompletableFuture.completedFuture(null);
      return ran.thenRun(
          () -> output.frames().writeCharSequence(frame.payload().length + "\n", UTF_8));
    }

    @Override
    protected void writeFailure(Throwable failure) {
      int number = ((RefusedFrame) failure).error().code().number();
      output.frames().writeCharSequence("error " + number + "\n", UTF_8);
    }

    @Override
    protected boolean isOver() {
      return false;
    }

    @Override
    protected long maxFrameBytes() {
      return 64 * MIB;
    }

    @Override
    protected Duration timeout(Timeout kind) {
      return TIMES.get(kind);
    }

    @Override
    protected void release() {
      releases++;
    }

    @Override
    public void kill() {
      close("killed");
    }
  }
}
