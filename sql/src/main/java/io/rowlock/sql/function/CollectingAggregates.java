package io.rowlock.sql.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Aggregates that keep all their input. Each fails with 1301 before it passes {@link
 * Value#MAX_BYTES}.
 */
final class CollectingAggregates {
  private static final int PIECE_BYTES = 64 * 1024;

  private CollectingAggregates() {}

  static Aggregate array(List<Expr> args) {
    SqlType element = Coercions.jsonSourceType(args.get(0));
    return new Aggregates.Of(SqlType.JSON, true, () -> new ArrayAggregate(element), false);
  }

  static Aggregate object(List<Expr> args) {
    SqlType name = args.get(0).type();
    SqlType member = Coercions.jsonSourceType(args.get(1));
    return new Aggregates.Of(SqlType.JSON, true, () -> new ObjectAggregate(name, member), false);
  }

  static Aggregate concatenation(List<Expr> args, String separator, long maxBytes) {
    Collation collation = Derivation.of("group_concat", args).collation();
    return new Aggregates.Of(
        SqlType.LONGTEXT.withCollation(collation),
        true,
        () -> new GroupConcat(args, separator, collation.equals(Collation.BINARY), maxBytes),
        false);
  }

  private static long checked(long bytes, String function) {
    if (bytes > Value.MAX_BYTES) {
      throw FunctionError.RESULT_TOO_LARGE.error(function, Value.MAX_BYTES);
    }
    return bytes;
  }

  private static final class ArrayAggregate implements Accumulator {
    private final SqlType type;
    private final List<JsonValue> elements = new ArrayList<>();
    private long weight;
    private long heapBytes;

    ArrayAggregate(SqlType type) {
      this.type = type;
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      JsonValue element = Coercions.toJsonPart(arguments[0], type, env);
      weight = checked(weight + element.weight(), "json_arrayagg");
      elements.add(element);
      heapBytes += element.heapBytes();
    }

    @Override
    public Value result(Environment env) {
      return elements.isEmpty() ? Value.NULL : Value.of(JsonArray.of(elements));
    }

    @Override
    public long retainedBytes() {
      return heapBytes;
    }
  }

  private static final class ObjectAggregate implements Accumulator {
    private final SqlType nameType;
    private final SqlType valueType;
    private final JsonObject.Builder members = JsonObject.builder();

    ObjectAggregate(SqlType nameType, SqlType valueType) {
      this.nameType = nameType;
      this.valueType = valueType;
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      if (arguments[0].isNull()) {
        throw JsonError.NULL_MEMBER_NAME.error();
      }
      members.put(
          Coercions.toText(arguments[0], nameType, env),
          Coercions.toJsonPart(arguments[1], valueType, env));
    }

    @Override
    public Value result(Environment env) {
      JsonObject object = members.build();
      return object.size() == 0 ? Value.NULL : Value.of(object);
    }

    @Override
    public long retainedBytes() {
      return members.heapBytes();
    }
  }

  private static final class GroupConcat implements Accumulator {
    private final List<Expr> args;
    private final String separator;
    private final boolean binary;

    // In pieces, since one buffer that doubles needs ever longer unbroken stretches of the heap.
    private final List<byte[]> pieces = new ArrayList<>(0);
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private long size;

    private final long maxBytes;
    private boolean started;
    private long rows;

    GroupConcat(List<Expr> args, String separator, boolean binary, long maxBytes) {
      this.maxBytes = maxBytes;
      this.args = args;
      this.separator = separator;
      this.binary = binary;
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      if (Aggregates.anyNull(arguments) || size > maxBytes) {
        return;
      }
      rows++;
      if (started) {
        append(separator.getBytes(UTF_8));
      }
      started = true;
      for (int i = 0; i < args.size(); i++) {
        SqlType type = args.get(i).type();
        append(
            binary
                ? Coercions.toBytes(arguments[i], type, env)
                : Coercions.toText(arguments[i], type, env).getBytes(UTF_8));
      }
    }

    private void append(byte[] bytes) {
      size = checked(size + bytes.length, "group_concat");
      tail.writeBytes(bytes);
      if (tail.size() >= PIECE_BYTES) {
        pieces.add(tail.toByteArray());
        tail.reset();
      }
    }

    @Override
    public Value result(Environment env) {
      if (!started) {
        return Value.NULL;
      }
      ByteBuffer joined = ByteBuffer.allocate((int) size);
      pieces.forEach(joined::put);
      byte[] bytes = joined.put(tail.toByteArray()).array();
      if (bytes.length > maxBytes) {
        env.complain(FunctionError.CONCATENATION_CUT.error(rows));
        int end = (int) maxBytes;
        while (!binary && (bytes[end] & 0xC0) == 0x80) {
          end--; // Back to the start of a character.
        }
        bytes = Arrays.copyOf(bytes, end);
      }
      return binary ? Value.of(bytes) : Value.of(new String(bytes, UTF_8));
    }

    @Override
    public long retainedBytes() {
      return 3 * size; // The pieces are joined, and then decoded.
    }
  }
}
