package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.ByteBuf;
import io.rowlock.frontend.ClockedChannel;
import io.rowlock.frontend.OwnPorts;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.CommandCode;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A client's mistake gets a clear error, and costs at most its own connection. */
class BadInputTest extends ClassicTests {
  @Test
  void aBadCommandLeavesTheConnectionUsable() throws IOException {
    RawClient client = raw();
    int id = client.prepare("DO ?");
    Consumer<ByteBuf> head = out -> out.writeIntLE(id).writeByte(0).writeIntLE(1).writeByte(0);

    assertThat(client.write(RawClient.packet(0, new byte[0])).error()).isEqualTo(1047);
    assertThat(client.write(RawClient.packet(0, new byte[] {0x12})).error()).isEqualTo(1047);
    assertThat(client.command(CommandCode.STMT_EXECUTE, head).error()).isEqualTo(1835);
    assertThat(
            client.command(CommandCode.STMT_EXECUTE, head.andThen(out -> out.writeByte(0))).error())
        .isEqualTo(1210);
    assertThat(
            client
                .command(
                    CommandCode.STMT_EXECUTE,
                    head.andThen(
                        out ->
                            out.writeByte(1)
                                .writeShortLE(253)
                                .writeByte(0xFE)
                                .writeLongLE(1L << 40)))
                .error())
        .isEqualTo(1835);
    assertThat(
            client.command(CommandCode.STMT_FETCH, out -> out.writeIntLE(id).writeIntLE(1)).error())
        .isEqualTo(1421);
    client.command(CommandCode.STMT_CLOSE, out -> out.writeIntLE(99));
    client.command(CommandCode.STMT_SEND_LONG_DATA, out -> out.writeIntLE(id).writeShortLE(5));
    assertThat(
            client
                .command(
                    CommandCode.STMT_EXECUTE, head.andThen(out -> out.writeByte(1).writeShortLE(6)))
                .error())
        .isEqualTo(1210);
    client
        .command(CommandCode.STMT_EXECUTE, head.andThen(out -> out.writeByte(1).writeShortLE(6)))
        .ok();
  }

  @Test
  void aPacketOutOfOrderEndsTheConnectionAndItsTransaction() throws IOException {
    RawClient client = raw();
    client.query("DO GET_LOCK('a', 0)").ok();

    assertThat(client.write(RawClient.packet(1, new byte[] {0x0E})).error()).isEqualTo(1156);
    client.assertClosed();
    server.awaitNoLocks();
  }

  @Test
  void aRequestMayBeAsLargeAsTheLimitAndNoLarger() throws IOException {
    server.execute("SET GLOBAL max_allowed_packet = 8192");
    RawClient client = raw();
    server.execute("SET GLOBAL max_allowed_packet = DEFAULT");
    int id = client.prepare("DO ?");
    for (int i = 0; i < 3; i++) {
      client.command(
          CommandCode.STMT_SEND_LONG_DATA,
          out -> out.writeIntLE(id).writeShortLE(0).writeZero(4000));
    }

    assertThat(
            client
                .command(CommandCode.STMT_EXECUTE, out -> out.writeIntLE(id).writeZero(7))
                .error())
        .isEqualTo(1105);
    client.query("DO 1" + " ".repeat(8192 - 5)).ok();
    assertThat(client.query("DO 1" + " ".repeat(8192 - 4)).error()).isEqualTo(1153);
    client.assertClosed();
  }

  @Test
  void aPacketInEndlessCompressedFramesEndsTheConnection() throws IOException {
    try (RawClient client = RawClient.root(server.mysqlPort(), Capability.COMPRESS)) {
      byte[] packet = RawClient.packet(0, new byte[20_000]);
      client.write(
          RawClient.bytes(
              out -> {
                for (int i = 0; i < 16 * 1024 + 1; i++) {
                  out.writeMediumLE(1).writeByte(i).writeMediumLE(0).writeByte(packet[i]);
                }
              }));

      client.assertClosed();
    }
  }

  @Test
  void aLoginThatCannotBeServedIsRefused() throws IOException {
    Map<Integer, byte[]> logins =
        Map.of(
            1153, new byte[] {-1, -1, -1, 1},
            1043, RawClient.packet(1, new byte[] {1, 0, 0, 0, 0}),
            1235,
                RawClient.packet(
                    1, RawClient.login(RawClient.PLAIN, 13, "root", "caching_sha2_password")));
    for (Map.Entry<Integer, byte[]> login : logins.entrySet()) {
      try (RawClient client = new RawClient(server.mysqlPort())) {
        assertThat(client.write(login.getValue()).error()).isEqualTo(login.getKey());
        client.assertClosed();
      }
    }
  }

  @Test
  void silenceEndsAConnection() {
    ClockedChannel stranger = clocked();
    stranger.assertClosesAfter(Duration.ofSeconds(30));

    ClockedChannel halfway = loggedIn();
    halfway.receive(new byte[] {9, 0});
    halfway.assertClosesAfter(Duration.ofSeconds(30));

    ClockedChannel idle = loggedIn();
    idle.assertClosesAfter(Duration.ofHours(8));
    assertThat(HexFormat.of().formatHex(idle.sent(), 3, 7))
        .as("sequence 0, and error 4031")
        .isEqualTo("00ffbf0f");
  }

  @Test
  void damagedCommandsMeetNoInternalErrorAndLeaveNothingBehind() throws IOException {
    Random random = new Random(13);
    List<byte[]> commands =
        Stream.of(
                "17 01000000 01 01000000 00 01 0c00 0b00 f600 0b e807021d173b3b01000000 0c 0122000000163b3b01000000 04 312e3530",
                "17 01000000 00 01000000 00 01 0500 fd00 0880 000000000000f03f 02c3a9 ffffffffffffffff",
                "18 01000000 0100 6162",
                "1c 01000000 05000000",
                "1a 01000000",
                "04 7400 25",
                "02 73",
                "1b 0000",
                "03 444f20313b444f202761273b",
                "16 444f203f")
            .map(hex -> HexFormat.of().parseHex(hex.replace(" ", "")))
            .toList();
    for (int round = 0; round < 100; round++) {
      try (RawClient client = RawClient.root(server.mysqlPort())) {
        client.prepare("SELECT ?, ?, ?");
        for (int i = 0; i < 30; i++) {
          byte[] command = commands.get(random.nextInt(commands.size()));
          byte[] damaged =
              Arrays.copyOf(
                  command,
                  random.nextInt(4) == 0 ? 2 + random.nextInt(command.length) : command.length);
          damaged[1 + random.nextInt(damaged.length - 1)] = (byte) random.nextInt();
          client.write(RawClient.packet(0, damaged));
        }
        client.query("SELECT 'the end'");
        for (String answer = "";
            !answer.equals("\007the end");
            answer = new String(client.read(), ISO_8859_1)) {
          assertThat(answer).as("round " + round).doesNotContain("Internal error");
        }
      }
    }
    await()
        .until(
            () ->
                server.memoryFigure("Rowlock_session_bytes") == 0
                    && server.database().connections().preparedCount().get() == 0);
  }

  private static ClockedChannel clocked() {
    ClockedChannel channel = new ClockedChannel();
    new ClassicFrontend(server.database(), new ServerTls(null, server.data()))
        .serve(channel, OwnPorts.HERE);
    channel.sent();
    return channel;
  }

  private static ClockedChannel loggedIn() {
    ClockedChannel channel = clocked();
    channel.receive(
        RawClient.packet(
            1, RawClient.login(RawClient.PLAIN, 255, "root", "caching_sha2_password")));
    assertThat(channel.sent()[4]).isZero();
    return channel;
  }
}
