package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.ClockedChannel;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.frontend.OwnPorts;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.data.WireWriter;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A thin connection's deadlines, on a clock that the test moves. */
class TimeoutsTest {
  private static LoopbackServer server;
  private static ThinFrontend frontend;

  private final ClockedChannel channel = new ClockedChannel();

  @BeforeAll
  static void start() {
    server = LoopbackServer.start((database, tls) -> frontend = new ThinFrontend(database, tls));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void connect() {
    frontend.serve(channel, OwnPorts.HERE);
    channel.runPendingTasks();
  }

  @AfterEach
  void disconnect() {
    channel.finishAndReleaseAll();
  }

  @Test
  void aHandshakeHasTenSeconds() {
    channel.assertClosesAfter(Duration.ofSeconds(10));
  }

  @Test
  void aClientMayIdleForEverButNotPauseWithinAFrame() {
    logIn();
    channel.pass(Duration.ofDays(365));
    channel.receive(RawClient.bytes(100, (short) Op.HEARTBEAT.code()));
    channel.assertClosesAfter(Duration.ofSeconds(30));
  }

  @Test
  void aClientThatReadsNothingHasAMinute() {
    logIn();
    channel.stopReading();
    channel.receive(RawClient.frame((short) Op.HEARTBEAT.code(), 1L));
    channel.assertClosesAfter(Duration.ofMinutes(1));
  }

  private void logIn() {
    WireWriter hello = new WireWriter();
    Agreement agreement = new Agreement(ProtocolVersion.NEWEST, EnumSet.noneOf(Feature.class));
    new Hello(agreement, Hello.THIN_CLIENT, Map.of(), "root", "").write(hello);
    channel.receive(RawClient.frame(hello.toBytes()));
    assertThat(channel.sent()).isNotEmpty();
  }
}
