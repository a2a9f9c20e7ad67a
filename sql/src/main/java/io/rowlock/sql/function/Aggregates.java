package io.rowlock.sql.function;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.number.BitOperators;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;

/** Builds aggregate functions. Names ignore case. DISTINCT and ordering are the executor's. */
public final class Aggregates {
  /** An aggregate that takes so many arguments. */
  private record Entry(
      int minArguments, int maxArguments, Function<List<Expr>, Aggregate> builder) {}

  /** An aggregate, made of its parts. */
  record Of(SqlType type, boolean nullable, Supplier<Accumulator> starter, boolean merges)
      implements Aggregate {
    Of(SqlType type, boolean nullable, Supplier<Accumulator> starter) {
      this(type, nullable, starter, true);
    }

    @Override
    public Accumulator start() {
      return starter.get();
    }
  }

  private static final Map<String, Entry> ENTRIES =
      Map.ofEntries(
          Map.entry(
              "count",
              new Entry(0, Registry.MANY, args -> new Of(SqlType.BIGINT, false, Count::new))),
          unary("sum", type -> NumericAggregates.sum(type, false)),
          unary("avg", type -> NumericAggregates.sum(type, true)),
          unary("min", type -> new Of(type, true, () -> new Extreme(type, -1))),
          unary("max", type -> new Of(type, true, () -> new Extreme(type, 1))),
          unary("bit_and", type -> bits(type, -1, (a, b) -> a & b)),
          unary("bit_or", type -> bits(type, 0, (a, b) -> a | b)),
          unary("bit_xor", type -> bits(type, 0, (a, b) -> a ^ b)),
          unary("variance", type -> NumericAggregates.spread(type, false, false)),
          unary("var_pop", type -> NumericAggregates.spread(type, false, false)),
          unary("var_samp", type -> NumericAggregates.spread(type, true, false)),
          unary("std", type -> NumericAggregates.spread(type, false, true)),
          unary("stddev", type -> NumericAggregates.spread(type, false, true)),
          unary("stddev_pop", type -> NumericAggregates.spread(type, false, true)),
          unary("stddev_samp", type -> NumericAggregates.spread(type, true, true)),
          Map.entry("json_arrayagg", new Entry(1, 1, CollectingAggregates::array)),
          Map.entry("json_objectagg", new Entry(2, 2, CollectingAggregates::object)),
          Map.entry(
              "group_concat",
              new Entry(1, Registry.MANY, args -> groupConcat(args, ",", Long.MAX_VALUE))));

  private static final int MAX_BITWISE_BYTES = 511;

  private Aggregates() {}

  /** The name must be an aggregate's. COUNT(*) has no arguments. */
  public static Aggregate of(String name, List<Expr> args) {
    Entry entry = ENTRIES.get(name.toLowerCase(Locale.ROOT));
    if (entry == null) {
      throw new IllegalArgumentException(name + " is no aggregate");
    }
    if (args.size() < entry.minArguments || args.size() > entry.maxArguments) {
      throw FunctionError.WRONG_ARGUMENT_COUNT.error(name);
    }
    return entry.builder.apply(List.copyOf(args));
  }

  /**
   * @param maxBytes where the result is cut, with a warning
   */
  public static Aggregate groupConcat(List<Expr> args, String separator, long maxBytes) {
    return CollectingAggregates.concatenation(List.copyOf(args), separator, maxBytes);
  }

  static Set<String> names() {
    return ENTRIES.keySet();
  }

  private static Map.Entry<String, Entry> unary(String name, Function<SqlType, Aggregate> builder) {
    return Map.entry(name, new Entry(1, 1, args -> builder.apply(args.get(0).type())));
  }

  private static Aggregate bits(SqlType type, long identity, LongBinaryOperator operator) {
    if (BitOperators.worksOnBytes(type)) {
      if (type.maxTextLength() > MAX_BITWISE_BYTES) {
        throw FunctionError.AGGREGATE_TOO_WIDE.error();
      }
      int length = (int) type.maxTextLength();
      return new Of(
          SqlType.varbinary(length),
          false,
          () -> new BitsOfBytes(length, (byte) identity, operator));
    }
    return new Of(SqlType.BIGINT_UNSIGNED, false, () -> new Bits(type, identity, operator));
  }

  static boolean anyNull(Value[] arguments) {
    for (Value argument : arguments) {
      if (argument.isNull()) {
        return true;
      }
    }
    return false;
  }

  private static final class Count implements Accumulator {
    private long count;

    @Override
    public void add(Value[] arguments, Environment env) {
      count += anyNull(arguments) ? 0 : 1;
    }

    @Override
    public void merge(Accumulator later) {
      count += ((Count) later).count;
    }

    @Override
    public Value result(Environment env) {
      return Value.of(count);
    }
  }

  private static final class Extreme implements Accumulator {
    private final SqlType order;
    private final int sign;
    private Value best = Value.NULL;

    /** Unlike ORDER BY, MIN and MAX compare ENUM and SET as text. */
    Extreme(SqlType type, int sign) {
      order = type.kind().hasLabels() ? SqlType.LONGTEXT.withCollation(type.collation()) : type;
      this.sign = sign;
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      consider(arguments[0]);
    }

    @Override
    public void merge(Accumulator later) {
      consider(((Extreme) later).best);
    }

    private void consider(Value value) {
      if (!value.isNull()
          && (best.isNull() || Integer.signum(ValueOrder.compare(value, best, order)) == sign)) {
        best = value;
      }
    }

    @Override
    public Value result(Environment env) {
      return best;
    }

    @Override
    public long retainedBytes() {
      return best.weight();
    }
  }

  private static final class BitsOfBytes implements Accumulator {
    private final LongBinaryOperator operator;
    private byte[] bytes;
    private boolean started;

    BitsOfBytes(int length, byte identity, LongBinaryOperator operator) {
      this.operator = operator;
      bytes = new byte[length];
      Arrays.fill(bytes, identity);
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      combine(arguments[0]);
    }

    @Override
    public void merge(Accumulator later) {
      BitsOfBytes other = (BitsOfBytes) later;
      if (other.started) {
        combine(Value.of(other.bytes));
      }
    }

    private void combine(Value value) {
      if (value instanceof Value.Bytes next) {
        if (started && next.bytes().length != bytes.length) {
          throw FunctionError.UNEQUAL_LENGTHS.error();
        }
        bytes = started ? BitOperators.combine(bytes, next.bytes(), operator) : next.bytes();
        started = true;
      }
    }

    @Override
    public Value result(Environment env) {
      return Value.of(bytes);
    }

    @Override
    public long retainedBytes() {
      return bytes.length;
    }
  }

  private static final class Bits implements Accumulator {
    private final SqlType type;
    private final LongBinaryOperator operator;
    private long bits;

    Bits(SqlType type, long identity, LongBinaryOperator operator) {
      this.type = type;
      this.operator = operator;
      bits = identity;
    }

    @Override
    public void add(Value[] arguments, Environment env) {
      if (!arguments[0].isNull()) {
        bits =
            operator.applyAsLong(
                bits, Coercions.toBits(Coercions.numberOf(arguments[0], type), env));
      }
    }

    @Override
    public void merge(Accumulator later) {
      bits = operator.applyAsLong(bits, ((Bits) later).bits);
    }

    @Override
    public Value result(Environment env) {
      return Value.ofUnsigned(bits);
    }
  }
}
