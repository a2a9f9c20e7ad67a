package io.rowlock.server.cli;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.DefaultChannelId;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.thinclient.ThinFrontend;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/** Readies a JVM that is going to run nothing but the server. */
final class JvmSetup {
  /**
   * Netty's diagnostics cost CPU on every buffer. Its channels' ids never leave the process, so it
   * need not look for a hardware address, and warn where there is none. A property that the user
   * has set stands.
   */
  private static final Map<String, String> NETTY_DEFAULTS =
      Map.of(
          "io.netty.leakDetection.level",
          "disabled",
          "io.netty.jfr.enabled",
          "false",
          "io.netty.machineId",
          "02:00:00:00:00:00");

  private JvmSetup() {}

  static void begin() {
    NETTY_DEFAULTS.forEach(System.getProperties()::putIfAbsent);
    Thread preloader = new Thread(JvmSetup::preload, "rowlock-preload");
    preloader.setDaemon(true);
    preloader.start();
  }

  /** Loading classes is most of a start, and another core can do some while flags are read. */
  @SuppressWarnings({"CheckReturnValue", "ReturnValueIgnored"})
  private static void preload() {
    DefaultChannelId.newInstance();
    ByteBufAllocator.DEFAULT.ioBuffer().release();
    ZoneId.systemDefault();
    JsonParser.parse("{}");
    Caffeine.newBuilder().executor(Runnable::run).maximumSize(1).build();
    Functions.call("now", List.of());
    ClientMessage.values();
    ThinFrontend.preload();
  }
}
