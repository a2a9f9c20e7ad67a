package io.rowlock.query.exec;

import io.rowlock.query.spill.RowsByHash;
import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The right side of a hash join. It hashes its input once, which must depend on nothing outside it,
 * and each time it is opened gives the rows whose key is that of the current left row.
 *
 * <p>An input that does not fit in memory goes to a file, where only hash codes are compared. So
 * the join's conditions are tested above it in any case.
 */
public final class HashLookup extends SingleInputOperator {
  private static final int ENTRY_BYTES = 128;

  /** An equality between an expression of the input and one of the rows before it. */
  public record Equality(Expr inner, Expr outer, Comparison comparison) {
    public Equality(Expr inner, Expr outer) {
      this(inner, outer, Comparison.between(inner, outer));
    }
  }

  private final List<Equality> equalities;
  private final int[] slots;
  private @Nullable Function<byte[], Iterator<Value[]>> table;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  public HashLookup(Execution execution, RowSource input, List<Equality> equalities, int[] slots) {
    super(execution, input);
    this.equalities = equalities;
    this.slots = slots;
  }

  @Override
  public void open() {
    if (table == null) {
      table = build();
    }
    byte[] key = keyOf(Equality::outer);
    rest = key == null ? Collections.emptyIterator() : table.apply(key);
  }

  @Override
  public void close() {}

  @Override
  public boolean next() {
    return replayNext(rest, slots);
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of("Hash lookup", "Using join buffer (hash join)", input);
  }

  private Function<byte[], Iterator<Value[]>> build() {
    Map<ByteBuffer, List<Value[]>> rows = new HashMap<>();
    long bytes = 0;
    for (input.open(); input.next(); ) {
      byte[] key = keyOf(Equality::inner);
      if (key != null) {
        Value[] row = execution.save(slots);
        rows.computeIfAbsent(ByteBuffer.wrap(key), k -> new ArrayList<>(1)).add(row);
        long size = ENTRY_BYTES + key.length + WorkSpace.sizeOf(row);
        bytes += size;
        if (!execution.memory().add(size)) {
          execution.memory().remove(bytes);
          return spill(rows);
        }
      }
    }
    input.close();
    return key -> rows.getOrDefault(ByteBuffer.wrap(key), List.of()).iterator();
  }

  /** Moves the rows so far to a file, with the rest of the input. */
  private Function<byte[], Iterator<Value[]>> spill(Map<ByteBuffer, List<Value[]>> first) {

    try (Sorter sorter = execution.newSorter(Long.MAX_VALUE)) {
      for (List<Value[]> rows : first.values()) {
        for (Value[] row : rows) {
          execution.restore(slots, row);
          addCurrentRow(sorter);
        }
      }
      first.clear();

      while (input.next()) {
        addCurrentRow(sorter);
      }
      input.close();
      RowsByHash file =
          new RowsByHash(execution.memory(), sorter.sorted(), () -> execution.checkpoint(1));
      return key -> file.find(codeOf(key));
    }
  }

  private void addCurrentRow(Sorter sorter) {
    byte[] key = keyOf(Equality::inner);
    if (key != null) {
      sorter.add(RowsByHash.keyOf(codeOf(key)), execution.save(slots));
    }
  }

  private static long codeOf(byte[] key) {
    CRC32C code = new CRC32C();
    code.update(key);
    return code.getValue();
  }

  /** Null if a value is NULL, which equals nothing. */
  private byte @Nullable [] keyOf(Function<Equality, Expr> side) {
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
    return key.toBytes();
  }
}
