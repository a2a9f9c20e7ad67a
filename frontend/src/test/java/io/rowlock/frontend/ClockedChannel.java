package io.rowlock.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The server's end of a connection, whose client and whose clock are the test. */
public final class ClockedChannel extends EmbeddedChannel {
  private long readableBytes = Long.MAX_VALUE;

  public ClockedChannel() {
    freezeTime();
  }

  /** Gives the server bytes, whether it is reading or not, and lets it do all that it can. */
  public void receive(byte[] bytes) {
    writeInbound(Unpooled.wrappedBuffer(bytes));
  }

  /** Moves the clock, and runs what is then due. */
  public void pass(Duration time) {
    advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
    runPendingTasks();
    runPendingTasks();
  }

  public void assertClosesAfter(Duration time) {
    pass(time.minusNanos(1));
    assertThat(isOpen()).as("open just before its deadline").isTrue();
    pass(Duration.ofNanos(1));
    assertThat(isOpen()).as("open at its deadline").isFalse();
  }

  /** What the client has read since the last call. */
  public byte[] sent() {
    runPendingTasks();
    ByteBuf all = Unpooled.buffer();
    for (ByteBuf next; (next = readOutbound()) != null; next.release()) {
      all.writeBytes(next);
    }
    return ByteBufUtil.getBytes(all);
  }

  /** From now on the client takes only what {@link #take} allows. */
  public void stopReading() {
    readableBytes = 0;
  }

  public void take(long bytes) {
    readableBytes = bytes;
    flushOutbound();
    runPendingTasks();
  }

  @Override
  protected void doWrite(ChannelOutboundBuffer unsent) {
    while (unsent.current() instanceof ByteBuf next && next.readableBytes() <= readableBytes) {
      readableBytes -= next.readableBytes();
      handleOutboundMessage(next.retain());
      unsent.remove();
    }
  }
}
