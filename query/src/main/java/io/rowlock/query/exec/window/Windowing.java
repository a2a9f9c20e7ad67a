package io.rowlock.query.exec.window;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.KeyChange;
import io.rowlock.query.exec.RowSource;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the values of window functions to the rows of an input that is sorted by their partition and
 * order. It holds one partition at a time, and not even that if no function looks beyond the
 * current row.
 */
public final class Windowing implements RowSource {
  /** A function whose value goes into a slot. */
  public record Output(WindowFunction function, int slot) {}

  private final Execution execution;
  private final RowSource input;
  private final List<Expr> keys;
  private final int partitionKeys;
  private final List<Output> outputs;
  private final int[] slots;
  private final List<Expr> arguments = new ArrayList<>();
  private final boolean keepsRows;
  private final List<Supplier<Value>> values = new ArrayList<>();
  private KeyChange change;
  private @Nullable Partition partition;
  private long peerGroup;

  /** The row at which the input stands. Null before the first and after the last. */
  private Value @Nullable [] lastRead;

  /** Whether that row belongs to the next partition. */
  private boolean startsPartition;

  private boolean exhausted;

  /**
   * @param slots those that make up an input row
   */
  public Windowing(
      Execution execution,
      RowSource input,
      List<Expr> partitionBy,
      List<Expr> orderBy,
      List<Output> outputs,
      int[] slots) {
    this.execution = execution;
    this.input = input;
    this.keys = Stream.concat(partitionBy.stream(), orderBy.stream()).toList();
    this.partitionKeys = partitionBy.size();
    this.outputs = outputs;
    this.slots = slots;
    outputs.forEach(output -> arguments.addAll(output.function.arguments));
    keepsRows = outputs.stream().anyMatch(output -> output.function.looksAround());
    change = new KeyChange(execution, keys);
  }

  @Override
  public void open() {
    change = new KeyChange(execution, keys);
    lastRead = null;
    startsPartition = false;
    exhausted = false;
    input.open();
  }

  @Override
  public boolean next() {
    while (partition == null || !partition.advance()) {
      if (!startsPartition && !read()) {
        return false;
      }
      if (startsPartition) {
        startPartition();
      }
      Partition filling = requireNonNull(partition);
      do {
        filling.add(requireNonNull(lastRead));
      } while (keepsRows && read() && !startsPartition);
    }
    restore(partition.current());
    for (int i = 0; i < outputs.size(); i++) {
      execution.frame()[outputs.get(i).slot] = values.get(i).get();
    }
    return true;
  }

  @Override
  public void close() {
    input.close();
    if (partition != null) {
      partition.close();
      partition = null;
    }
  }

  private void startPartition() {
    if (partition != null) {
      partition.close();
    }
    startsPartition = false;
    partition = new Partition(execution, keepsRows);
    values.clear();
    int firstArgument = Partition.HEADER_LENGTH + slots.length;
    for (Output output : outputs) {
      values.add(output.function.starter.start(partition, firstArgument));
      firstArgument += output.function.arguments.size();
    }
  }

  private boolean read() {
    if (lastRead != null) {
      // A join goes on from the values that it left in the slots.
      restore(lastRead);
    }
    exhausted = exhausted || !input.next();
    if (exhausted) {
      lastRead = null;
      return false;
    }
    int shared = change.advance();
    startsPartition = shared < partitionKeys;
    peerGroup = startsPartition ? 0 : shared < keys.size() ? peerGroup + 1 : peerGroup;
    Value[] row = new Value[Partition.HEADER_LENGTH + slots.length + arguments.size()];
    row[Partition.PEER_GROUP] = Value.of(peerGroup);
    row[Partition.ORDER_VALUE] =
        keys.size() > partitionKeys ? change.values()[partitionKeys] : Value.NULL;
    int next = Partition.HEADER_LENGTH;
    for (int slot : slots) {
      row[next++] = execution.frame()[slot];
    }
    System.arraycopy(execution.evaluate(arguments), 0, row, next, arguments.size());
    lastRead = row;
    return true;
  }

  private void restore(Value[] row) {
    for (int i = 0; i < slots.length; i++) {
      execution.frame()[slots[i]] = row[Partition.HEADER_LENGTH + i];
    }
  }
}
