package io.rowlock.query.exec;

import io.rowlock.query.codec.KeyWriter;
import io.rowlock.query.convert.Coercions;
import io.rowlock.query.convert.Comparison;
import io.rowlock.query.expr.Expr;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.value.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The right side of a hash join. It hashes its input once, which must depend on nothing outside it,
 * and each time it is opened gives the rows whose key is that of the current left row.
 *
 * <p>If the input does not fit in memory it gives all of its rows each time. So the join's
 * conditions are tested above it in any case.
 */
public final class HashLookup extends Stage {
  private static final int ENTRY_BYTES = 128;

  /** An equality between an expression of the input and one of the rows before it. */
  public record Equality(Expr inner, Expr outer, Comparison comparison) {
    public Equality(Expr inner, Expr outer) {
      this(inner, outer, Comparison.between(inner, outer));
    }
  }

  private final List<Equality> equalities;
  private final int[] slots;
  private boolean built;
  private @Nullable Map<ByteBuffer, List<Value[]>> table;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  public HashLookup(Execution execution, RowSource input, List<Equality> equalities, int[] slots) {
    super(execution, input);
    this.equalities = equalities;
    this.slots = slots;
  }

  @Override
  public void open() {
    if (!built) {
      table = build();
      built = true;
    }
    if (table == null) {
      input.open();
    } else {
      ByteBuffer key = keyOf(Equality::outer);
      rest = table.getOrDefault(key, List.of()).iterator();
    }
  }

  @Override
  public boolean next() {
    if (table == null) {
      return input.next();
    }
    if (!rest.hasNext()) {
      return false;
    }
    execution.checkpoint(1);
    execution.restore(slots, rest.next());
    return true;
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of("Hash lookup", "Using join buffer (hash join)", input);
  }

  private @Nullable Map<ByteBuffer, List<Value[]>> build() {
    Map<ByteBuffer, List<Value[]>> rows = new HashMap<>();
    long bytes = 0;
    boolean fits = true;
    for (input.open(); fits && input.next(); ) {
      ByteBuffer key = keyOf(Equality::inner);
      if (key != null) {
        Value[] row = execution.save(slots);
        rows.computeIfAbsent(key, k -> new ArrayList<>(1)).add(row);
        long size = ENTRY_BYTES + key.capacity() + WorkSpace.sizeOf(row);
        bytes += size;
        fits = execution.memory().add(size);
      }
    }
    input.close();
    if (fits) {
      return rows;
    }
    execution.memory().remove(bytes);
    return null;
  }

  /** Null if a value is NULL, which equals nothing. */
  private @Nullable ByteBuffer keyOf(Function<Equality, Expr> side) {
    KeyWriter key = new KeyWriter();
    for (Equality equality : equalities) {
      Expr expr = side.apply(equality);
      Value value =
          equality.comparison.convert(
              execution.evaluate(expr), Coercions.jsonSourceType(expr), execution);
      if (value.isNull()) {
        return null;
      }
      key.append(value, equality.comparison.type(), false);
    }
    return ByteBuffer.wrap(key.toBytes());
  }
}
