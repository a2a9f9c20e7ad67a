package io.rowlock.protocol.x;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XCursor;
import io.rowlock.protocol.x.message.XExpect;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.protocol.x.message.XSession;
import io.rowlock.protocol.x.message.XSql;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The types of frame that a client sends. A message's classes are loaded when it is first used. */
public enum ClientMessage {
  CAPABILITIES_GET(1),
  CAPABILITIES_SET(2),
  CONNECTION_CLOSE(3),
  AUTHENTICATE_START(4),
  AUTHENTICATE_CONTINUE(5),
  SESSION_RESET(6),
  SESSION_CLOSE(7),
  STMT_EXECUTE(12),
  FIND(17),
  INSERT(18),
  UPDATE(19),
  DELETE(20),
  EXPECT_OPEN(24),
  EXPECT_CLOSE(25),
  CREATE_VIEW(30),
  MODIFY_VIEW(31),
  DROP_VIEW(32),
  PREPARE(40),
  EXECUTE(41),
  DEALLOCATE(42),
  CURSOR_OPEN(43),
  CURSOR_CLOSE(44),
  CURSOR_FETCH(45),
  COMPRESSION(46);

  /** How deeply protobuf messages may nest, as in MySQL. */
  public static final int MAX_DEPTH = 100;

  /** How many fields a message may have, at all depths. A literal takes five. */
  public static final int MAX_FIELDS = 5_000_000;

  private static final @Nullable ClientMessage[] BY_ID = new ClientMessage[COMPRESSION.id + 1];

  static {
    for (ClientMessage type : values()) {
      BY_ID[type.id] = type;
    }
  }

  private final int id;

  ClientMessage(int id) {
    this.id = id;
  }

  /** Null for a type that the protocol does not have. */
  public static @Nullable ClientMessage withId(int id) {
    return id >= 0 && id < BY_ID.length ? BY_ID[id] : null;
  }

  /** Whether a chain such as {@code 17.5.1} leads from a type of frame down through its fields. */
  public static boolean hasField(String chain) {
    String[] steps = chain.split("\\.", MAX_DEPTH);
    ClientMessage type = withId(number(steps[0]));
    if (type == null) {
      return false;
    }
    Descriptors.Descriptor message = type.prototype().getDescriptorForType();
    for (int i = 1; i < steps.length; i++) {
      Descriptors.FieldDescriptor field =
          message == null ? null : message.findFieldByNumber(number(steps[i]));
      if (field == null) {
        return false;
      }
      message =
          field.getType() == Descriptors.FieldDescriptor.Type.MESSAGE
              ? field.getMessageType()
              : null;
    }
    return true;
  }

  public int id() {
    return id;
  }

  /** Fails with a {@link FrameException}. */
  public Message parse(byte[] payload) {
    CodedInputStream input = CodedInputStream.newInstance(payload);
    input.setRecursionLimit(MAX_DEPTH);
    try {
      FieldCount.requireWithinLimit(prototype(), payload);
      Message message = prototype().getParserForType().parseFrom(input);
      input.checkLastTagWas(0);
      return message;
    } catch (IOException e) {
      // Only the wording tells protobuf's failures apart.
      boolean tooDeep = String.valueOf(e.getMessage()).contains("levels of nesting");
      throw new FrameException(
          tooDeep ? FrameException.Reason.TOO_DEEP : FrameException.Reason.UNPARSABLE);
    }
  }

  /** Says how many values a string field becomes, if it is parsed further. */
  @FunctionalInterface
  public interface ValueCounter {
    int count(byte[] bytes, int offset, int length);
  }

  /**
   * How many fields a message has at all depths, and values within those, without building it.
   * Fails as {@link #parse} does.
   */
  public int countItems(byte[] payload, ValueCounter values) {
    try {
      return FieldCount.of(prototype(), payload, values);
    } catch (IOException e) {
      throw new FrameException(FrameException.Reason.UNPARSABLE);
    }
  }

  private static int number(String digits) {
    return digits.matches("\\d{1,9}") ? Integer.parseInt(digits) : -1;
  }

  /** An empty message of this type. */
  public Message prototype() {
    return switch (this) {
      case CAPABILITIES_GET -> XConnection.CapabilitiesGet.getDefaultInstance();
      case CAPABILITIES_SET -> XConnection.CapabilitiesSet.getDefaultInstance();
      case CONNECTION_CLOSE -> XConnection.Close.getDefaultInstance();
      case AUTHENTICATE_START -> XSession.AuthenticateStart.getDefaultInstance();
      case AUTHENTICATE_CONTINUE -> XSession.AuthenticateContinue.getDefaultInstance();
      case SESSION_RESET -> XSession.Reset.getDefaultInstance();
      case SESSION_CLOSE -> XSession.Close.getDefaultInstance();
      case STMT_EXECUTE -> XSql.StmtExecute.getDefaultInstance();
      case FIND -> XCrud.Find.getDefaultInstance();
      case INSERT -> XCrud.Insert.getDefaultInstance();
      case UPDATE -> XCrud.Update.getDefaultInstance();
      case DELETE -> XCrud.Delete.getDefaultInstance();
      case EXPECT_OPEN -> XExpect.Open.getDefaultInstance();
      case EXPECT_CLOSE -> XExpect.Close.getDefaultInstance();
      case CREATE_VIEW -> XCrud.CreateView.getDefaultInstance();
      case MODIFY_VIEW -> XCrud.ModifyView.getDefaultInstance();
      case DROP_VIEW -> XCrud.DropView.getDefaultInstance();
      case PREPARE -> XPrepare.Prepare.getDefaultInstance();
      case EXECUTE -> XPrepare.Execute.getDefaultInstance();
      case DEALLOCATE -> XPrepare.Deallocate.getDefaultInstance();
      case CURSOR_OPEN -> XCursor.Open.getDefaultInstance();
      case CURSOR_CLOSE -> XCursor.Close.getDefaultInstance();
      case CURSOR_FETCH -> XCursor.Fetch.getDefaultInstance();
      case COMPRESSION -> XConnection.Compression.getDefaultInstance();
    };
  }
}
