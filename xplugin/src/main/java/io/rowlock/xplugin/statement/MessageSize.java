package io.rowlock.xplugin.statement;

import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.query.session.Connection;
import io.rowlock.sql.json.JsonParser;

/** The heap that a message takes once it is parsed and translated, from a count of its parts. */
public final class MessageSize {

  /** That of a document is parsed once more. */
  private static final int DOCUMENT_COPIES = 5;

  /**
   * The usual heap of a protobuf field, or of a value of a document. None takes under half of it.
   */
  private static final int ITEM_BYTES = 48;

  private final long copiedBytes;
  private final long itemBytes;

  /**
   * Takes time in proportion to the payload, and fails if that is malformed.
   *
   * @param copies how many times a long string of any message is on the heap
   */
  public MessageSize(ClientMessage type, byte[] payload, int copies) {
    boolean mayWrite = type == ClientMessage.UPDATE || type == ClientMessage.EXECUTE;
    int times =
        type == ClientMessage.INSERT
            ? DOCUMENT_COPIES
            : mayWrite ? Connection.WRITE_COPIES : copies;
    copiedBytes = (long) times * payload.length;
    itemBytes = (long) ITEM_BYTES * type.countItems(payload, JsonParser::countValues);
  }

  public long likelyBytes() {
    return copiedBytes + itemBytes;
  }

  public long leastBytes() {
    return copiedBytes + itemBytes / 2;
  }
}
