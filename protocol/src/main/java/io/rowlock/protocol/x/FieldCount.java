package io.rowlock.protocol.x;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import java.io.IOException;

/**
 * Counts a message's fields without building it. A field can take two bytes on the wire and fifty
 * on the heap, so a limit on a frame's size alone does not bound the memory that parsing takes.
 */
final class FieldCount {
  private static final int MIN_FIELD_BYTES = 2;

  private final byte[] payload;
  private final ClientMessage.ValueCounter values;
  private final CodedInputStream input;
  private int count;
  private int valueCount;

  private FieldCount(byte[] payload, ClientMessage.ValueCounter values) {
    this.payload = payload;
    this.values = values;
    input = CodedInputStream.newInstance(payload);
  }

  static void requireWithinLimit(Message prototype, byte[] payload) throws IOException {
    if (payload.length / MIN_FIELD_BYTES > ClientMessage.MAX_FIELDS) {
      of(prototype, payload, (bytes, offset, length) -> 0);
    }
  }

  /** The fields, and the values within their strings. */
  static int of(Message prototype, byte[] payload, ClientMessage.ValueCounter values)
      throws IOException {
    FieldCount fields = new FieldCount(payload, values);
    fields.walk(prototype.getDescriptorForType(), 0);
    return fields.count + fields.valueCount;
  }

  private void walk(Descriptors.Descriptor type, int depth) throws IOException {
    if (depth > ClientMessage.MAX_DEPTH) {
      throw new FrameException(FrameException.Reason.TOO_DEEP);
    }
    for (int tag = input.readTag(); tag != 0; tag = input.readTag()) {
      if (++count > ClientMessage.MAX_FIELDS) {
        throw new FrameException(FrameException.Reason.TOO_MANY_FIELDS);
      }
      int wireType = WireFormat.getTagWireType(tag);
      Descriptors.FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      if (wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED
          && field != null
          && field.getType() == Descriptors.FieldDescriptor.Type.MESSAGE) {
        int outerLimit = input.pushLimit(input.readRawVarint32());
        walk(field.getMessageType(), depth + 1);
        input.popLimit(outerLimit);
      } else if (wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        int length = input.readRawVarint32();
        input.skipRawBytes(length);
        valueCount += values.count(payload, input.getTotalBytesRead() - length, length);
      } else if (wireType == WireFormat.WIRETYPE_START_GROUP || !input.skipField(tag)) {
        // The protocol has no groups, and one could hide any number of fields.
        throw new FrameException(FrameException.Reason.UNPARSABLE);
      }
    }
  }
}
