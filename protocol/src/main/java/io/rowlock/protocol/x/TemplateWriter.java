package io.rowlock.protocol.x;

import static io.rowlock.protocol.x.Fields.DELIMITED;
import static io.rowlock.protocol.x.Fields.VARINT;

import com.google.protobuf.InvalidProtocolBufferException;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.protocol.x.message.XSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies a message to its {@link Template}, field by field. Only an expression that is spelt as
 * clients spell it is looked into: its type, and then the one field that the type needs.
 */
final class TemplateWriter {

  /** A position then takes one byte. */
  private static final int MAX_VALUES = 127;

  private static final int MAX_DEPTH = 16;
  private static final int NONE = -1;

  private final byte[] in;
  private final byte[] out;
  private final List<XData.Scalar> arguments = new ArrayList<>(2);
  private final List<XData.Scalar> values = new ArrayList<>(2);
  private long usedArguments;
  private int size;

  private TemplateWriter(byte[] payload) {
    in = payload;
    out = new byte[2 * payload.length];
  }

  static Template.@Nullable Split split(ClientMessage type, byte[] payload) {
    boolean splits =
        type == ClientMessage.FIND
            || type == ClientMessage.UPDATE
            || type == ClientMessage.DELETE
            || type == ClientMessage.STMT_EXECUTE;
    if (!splits || payload.length > Template.MAX_MESSAGE_BYTES) {
      return null;
    }
    TemplateWriter writer = new TemplateWriter(payload);
    try {
      boolean done =
          switch (type) {
            case FIND ->
                writer.crud(XCrud.Find.ARGS_FIELD_NUMBER, XCrud.Find.CRITERIA_FIELD_NUMBER, NONE);
            case UPDATE ->
                writer.crud(
                    XCrud.Update.ARGS_FIELD_NUMBER,
                    XCrud.Update.CRITERIA_FIELD_NUMBER,
                    XCrud.Update.OPERATION_FIELD_NUMBER);
            case DELETE ->
                writer.crud(
                    XCrud.Delete.ARGS_FIELD_NUMBER, XCrud.Delete.CRITERIA_FIELD_NUMBER, NONE);
            default -> writer.sql();
          };
      return done && writer.values.size() <= MAX_VALUES
          ? new Template.Split(
              new Template(type, Arrays.copyOf(writer.out, writer.size)), writer.values)
          : null;
    } catch (FrameException malformed) {
      return null;
    }
  }

  private boolean sql() {
    for (FieldReader field = fields(); field.next(); ) {
      if (field.is(XSql.StmtExecute.ARGS_FIELD_NUMBER, DELIMITED)) {
        FieldReader any = field.inside();
        if (variantOf(any) != XData.Any.Type.SCALAR_VALUE
            || !any.is(XData.Any.SCALAR_FIELD_NUMBER, DELIMITED)) {
          return false;
        }
        values.add(scalar(any));
      } else {
        copy(field);
      }
    }
    return true;
  }

  private boolean crud(int argumentsField, int criteriaField, int operationField) {
    for (FieldReader field = fields(); field.next(); ) {
      if (field.is(argumentsField, DELIMITED)) {
        arguments.add(scalar(field));
      }
    }
    if (arguments.size() >= Long.SIZE) {
      return false;
    }
    for (FieldReader field = fields(); field.next(); ) {
      if (field.is(criteriaField, DELIMITED)) {
        expression(field, criteriaField, 0);
      } else if (field.is(operationField, DELIMITED)) {
        operation(field, operationField);
      } else if (!field.is(argumentsField, DELIMITED)) {
        copy(field);
      }
    }
    return Long.bitCount(usedArguments) == arguments.size();
  }

  private void operation(FieldReader operation, int number) {
    int start = open(number);
    for (FieldReader field = operation.inside(); field.next(); ) {
      if (field.is(XCrud.UpdateOperation.VALUE_FIELD_NUMBER, DELIMITED)) {
        expression(field, XCrud.UpdateOperation.VALUE_FIELD_NUMBER, 1);
      } else {
        copy(field);
      }
    }
    close(start);
  }

  private void expression(FieldReader field, int number, int depth) {
    FieldReader part = field.inside();
    long type = variantOf(part);
    if (type == XExpr.Expr.Type.LITERAL_VALUE
        && part.is(XExpr.Expr.LITERAL_FIELD_NUMBER, DELIMITED)
        && depth > 0) {
      placeholder(number, scalar(part));
    } else if (type == XExpr.Expr.Type.PLACEHOLDER_VALUE
        && part.is(XExpr.Expr.POSITION_FIELD_NUMBER, VARINT)
        && Long.compareUnsigned(part.number(), arguments.size()) < 0) {
      usedArguments |= 1L << part.number();
      placeholder(number, arguments.get((int) part.number()));
    } else if (type == XExpr.Expr.Type.OPERATOR_VALUE
        && part.is(XExpr.Expr.OPERATOR_FIELD_NUMBER, DELIMITED)
        && depth < MAX_DEPTH
        && isSimple(part.inside())) {
      int start = open(number);
      put(XExpr.Expr.TYPE_FIELD_NUMBER << 3, XExpr.Expr.Type.OPERATOR_VALUE);
      operator(part, depth);
      close(start);
    } else {
      copy(field);
    }
  }

  private void operator(FieldReader operator, int depth) {
    int start = open(XExpr.Expr.OPERATOR_FIELD_NUMBER);
    for (FieldReader field = operator.inside(); field.next(); ) {
      if (field.is(XExpr.Operator.PARAM_FIELD_NUMBER, DELIMITED)) {
        expression(field, XExpr.Operator.PARAM_FIELD_NUMBER, depth + 1);
      } else {
        copy(field);
      }
    }
    close(start);
  }

  /** Whether it is one of {@code == != < <= > >= && || + -}, whose operands are just values. */
  private boolean isSimple(FieldReader operator) {
    if (!operator.next() || !operator.is(XExpr.Operator.NAME_FIELD_NUMBER, DELIMITED)) {
      return false;
    }
    int length = operator.end() - operator.content();
    byte first = length == 0 ? 0 : in[operator.content()];
    byte last = in[operator.end() - 1];
    return length == 1
        ? "<>+-".indexOf(first) >= 0
        : length == 2
            && (last == '='
                ? "=!<>".indexOf(first) >= 0
                : last == first && (first == '&' || first == '|'));
  }

  private void placeholder(int number, XData.Scalar value) {
    int start = open(number);
    put(XExpr.Expr.TYPE_FIELD_NUMBER << 3, XExpr.Expr.Type.PLACEHOLDER_VALUE);
    put(XExpr.Expr.POSITION_FIELD_NUMBER << 3, values.size());
    close(start);
    values.add(value);
  }

  /** The type of a message that is a type and one more field, which the reader is then at. */
  private static long variantOf(FieldReader message) {
    if (!message.next() || !message.is(1, VARINT)) {
      return NONE;
    }
    long type = message.number();
    return message.next() && message.isLast() ? type : NONE;
  }

  private XData.Scalar scalar(FieldReader field) {
    try {
      return XData.Scalar.parser().parseFrom(in, field.content(), field.end() - field.content());
    } catch (InvalidProtocolBufferException malformed) {
      throw new FrameException(FrameException.Reason.UNPARSABLE);
    }
  }

  private FieldReader fields() {
    return new FieldReader(in, 0, in.length);
  }

  private void copy(FieldReader field) {
    System.arraycopy(in, field.start(), out, size, field.end() - field.start());
    size += field.end() - field.start();
  }

  private void put(int first, int second) {
    out[size++] = (byte) first;
    out[size++] = (byte) second;
  }

  /** Starts a field that holds a message, and returns where that starts. */
  private int open(int number) {
    out[size] = (byte) (number << 3 | DELIMITED);
    size += 3;
    return size;
  }

  private void close(int start) {
    int length = size - start;
    out[start - 2] = (byte) (length | 0x80);
    out[start - 1] = (byte) (length >> 7);
  }
}
