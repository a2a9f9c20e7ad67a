package io.rowlock.protocol.classic;

import org.jspecify.annotations.Nullable;

/** The first byte of a command, for those that Rowlock serves. */
public enum CommandCode {
  QUIT(0x01),
  INIT_DB(0x02),
  QUERY(0x03),
  FIELD_LIST(0x04),
  STATISTICS(0x09),
  PROCESS_INFO(0x0A),
  PROCESS_KILL(0x0C),
  PING(0x0E),
  CHANGE_USER(0x11),
  STMT_PREPARE(0x16),
  STMT_EXECUTE(0x17),
  STMT_SEND_LONG_DATA(0x18),
  STMT_CLOSE(0x19),
  STMT_RESET(0x1A),
  SET_OPTION(0x1B),
  STMT_FETCH(0x1C),
  RESET_CONNECTION(0x1F);

  private static final @Nullable CommandCode[] BY_CODE = new CommandCode[256];

  static {
    for (CommandCode command : values()) {
      BY_CODE[command.code] = command;
    }
  }

  private final int code;

  CommandCode(int code) {
    this.code = code;
  }

  /** That of a message, or null if it is empty or unknown. */
  public static @Nullable CommandCode of(byte[] message) {
    return message.length == 0 ? null : BY_CODE[message[0] & 0xFF];
  }

  public int code() {
    return code;
  }
}
