package io.rowlock.classic.packet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.thread.Workers;
import io.rowlock.frontend.connection.InputBuffer;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.frontend.connection.RefusedFrame;
import io.rowlock.frontend.tls.TlsUpgrade;
import io.rowlock.protocol.classic.PacketFraming;
import io.rowlock.protocol.classic.PacketWriter;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.account.Peer;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.session.Connection;
import io.rowlock.sql.error.QueryException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's messages, both ways. A message starts a command, unless the running command has
 * asked to {@link #read} it, as a login and LOAD DATA LOCAL do. It belongs to the connection's
 * event loop.
 */
public final class PacketStream {
  /**
   * What starts commands. Each method writes the answer, unless that is an error: then it fails.
   */
  public interface Receiver {
    CompletableFuture<Void> run(byte[] message);

    /** For a message that was passed over, of which only the first bytes are known. */
    CompletableFuture<Void> refuse(byte[] head, QueryException reason);
  }

  public final OutputBuffer output;
  public final Offload offload;
  public final PacketWriter writer = new PacketWriter();

  private final Channel channel;
  private final Connection connection;
  private final Workers workers;
  private final InputBuffer input;

  /** The full packets of a message that has not ended. Only the first stays if it is refused. */
  private final List<byte[]> pieces = new ArrayList<>(0);

  private long pieceBytes;
  private @Nullable QueryException refusal;

  private @Nullable CompletableFuture<byte[]> reader;

  /** Completes when the command wants another message, or has ended. */
  private CompletableFuture<Void> turn = new CompletableFuture<>();

  /** The memory of the running command's own message, once it has asked for another. */
  private long commandBytes = -1;

  private @Nullable ZlibCodec compression;
  private Peer peer;
  private long preparedCount;
  private boolean closed;

  public PacketStream(
      Channel channel,
      Peer peer,
      Workers workers,
      Connection connection,
      InputBuffer input,
      OutputBuffer output) {
    this.channel = channel;
    this.peer = peer;
    this.workers = workers;
    this.connection = connection;
    this.input = input;
    this.output = output;
    offload = new Offload(connection, workers);
    showTls("", "");
    connection.status().put("Compression", "OFF");
  }

  public Peer peer() {
    return peer;
  }

  /** That of the message which was read last. */
  public Reservation requestMemory() {
    return input.requestMemory();
  }

  /** Whether the client owes the server more of a command that it has begun. */
  public boolean isWithinCommand() {
    return reader != null || pieceBytes > 0;
  }

  /** How much of a message has come in earlier packets. */
  public long gatheredBytes() {
    return pieceBytes;
  }

  public boolean isClosed() {
    return closed;
  }

  /** How many statements the connection has prepared before this one. */
  public long countPrepared() {
    return preparedCount++;
  }

  /** Sends a message, whose payload the caller writes. */
  public void write(Consumer<ByteBuf> payload) {
    ByteBuf out = output.frames();
    int start = writer.begin(out);
    payload.accept(out);
    writer.end(out, start);
  }

  /** The client's next message. It fails if that is refused, or if the connection closes first. */
  public CompletableFuture<byte[]> read() {
    if (closed) {
      return CompletableFuture.failedFuture(ExecutionError.INTERRUPTED.error());
    }
    if (commandBytes < 0) {
      commandBytes = requestMemory().bytes();
    }
    input.keepRequestMemory(commandBytes);
    CompletableFuture<byte[]> next = new CompletableFuture<>();
    reader = next;
    // In a task of its own, so that a long run of messages that have all arrived is no deep
    // recursion.
    CompletableFuture<Void> ending = turn;
    connection.home().execute(() -> ending.complete(null));
    return next;
  }

  /** Follows a command to its end, however many messages it reads. */
  public void follow(CompletableFuture<Void> command) {
    Futures.onOutcome(
        command,
        (done, failure) -> {
          commandBytes = -1;
          input.keepRequestMemory(0);
          if (failure == null) {
            turn.complete(null);
          } else {
            turn.completeExceptionally(failure);
          }
        });
  }

  /**
   * Takes a packet. The future completes when the next may be taken, and fails with its command.
   *
   * @param passedOver why only the head of the packet was read, if so
   */
  public CompletableFuture<Void> receive(
      Frame packet, int size, @Nullable QueryException passedOver, Receiver receiver) {
    number(packet, size);
    refusal = refusal != null ? refusal : passedOver;
    if (size == PacketFraming.FULL_BYTES) {
      gather(packet.payload());
      return completedFuture(null);
    }
    QueryException reason = refusal;
    byte[] message =
        pieces.isEmpty()
            ? packet.payload()
            : reason != null ? pieces.get(0) : joinedWith(packet.payload());
    pieces.clear();
    pieceBytes = 0;
    refusal = null;
    input.keepRequestMemory(0);

    CompletableFuture<Void> taken = new CompletableFuture<>();
    turn = taken;
    CompletableFuture<byte[]> waiting = reader;
    reader = null;
    if (waiting == null) {
      follow(reason == null ? receiver.run(message) : receiver.refuse(message, reason));
    } else if (reason == null) {
      waiting.complete(message);
    } else {
      waiting.completeExceptionally(reason);
    }
    return taken;
  }

  /** What has been written so far goes in clear. */
  public void startTls(SslContext context) {
    output.flush();
    peer = new Peer(peer.address(), peer.local(), true);
    TlsUpgrade.start(channel, context, input.drain(), workers.priority(), this::showTls);
  }

  /** What has been written so far goes as it is. */
  public void startCompression() {
    output.flush();
    ZlibCodec codec = new ZlibCodec(channel);
    compression = codec;

    connection.status().put("Compression", "ON");
    ChannelPipeline pipeline = channel.pipeline();
    pipeline.addBefore(pipeline.lastContext().name(), null, codec);
    codec.channelRead(pipeline.context(codec), input.drain());
  }

  public void close() {
    closed = true;
    offload.close();
    pieces.clear();
    if (reader != null) {
      reader.completeExceptionally(ExecutionError.INTERRUPTED.error());
    }
  }

  /** Checks a packet's number, and numbers the answer. */
  private void number(Frame packet, int size) {
    int expected = isWithinCommand() ? writer.sequence() : 0;
    writer.setSequence(packet.type() + 1);
    if (compression != null) {
      // Clients do not agree on how to number the packets inside frames, and MySQL does not look.
      output.flush();
      compression.taken(PacketFraming.HEADER_BYTES + size);
    } else if (packet.type() != expected) {
      throw ClassicError.OUT_OF_ORDER.error();
    }
  }

  private void gather(byte[] piece) {
    pieces.add(piece);
    pieceBytes += PacketFraming.FULL_BYTES;
    if (refusal == null) {
      input.keepRequestMemory(requestMemory().bytes());
    } else {
      pieces.set(0, Arrays.copyOf(pieces.get(0), RefusedFrame.HEAD_BYTES));
      pieces.subList(1, pieces.size()).clear();
      input.keepRequestMemory(Math.max(0, commandBytes));
    }
  }

  private byte[] joinedWith(byte[] last) {
    ByteBuffer whole = ByteBuffer.allocate(Math.toIntExact(pieceBytes + last.length));
    pieces.forEach(whole::put);
    return whole.put(last).array();
  }

  private void showTls(String version, String cipher) {
    connection.status().put("Ssl_version", version);
    connection.status().put("Ssl_cipher", cipher);
  }
}
