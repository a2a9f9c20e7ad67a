package io.rowlock.protocol.classic;

import java.util.stream.Stream;

/** What a client and a server agree on in the handshake. These are all that Rowlock offers. */
public enum Capability {
  /** Without it, MariaDB's clients take the server for MariaDB. */
  LONG_PASSWORD(0),
  FOUND_ROWS(1),
  LONG_FLAG(2),
  CONNECT_WITH_DB(3),
  COMPRESS(5),
  LOCAL_FILES(7),
  IGNORE_SPACE(8),
  PROTOCOL_41(9),
  INTERACTIVE(10),
  SSL(11),
  TRANSACTIONS(13),
  SECURE_CONNECTION(15),
  MULTI_STATEMENTS(16),
  MULTI_RESULTS(17),
  PS_MULTI_RESULTS(18),
  PLUGIN_AUTH(19),
  CONNECT_ATTRS(20),
  PLUGIN_AUTH_LENENC(21),
  SESSION_TRACK(23),
  DEPRECATE_EOF(24);

  public static final int ALL = Stream.of(values()).mapToInt(Capability::bit).sum();

  private final int bit;

  Capability(int position) {
    bit = 1 << position;
  }

  public int bit() {
    return bit;
  }

  public boolean isIn(int capabilities) {
    return (capabilities & bit) != 0;
  }
}
