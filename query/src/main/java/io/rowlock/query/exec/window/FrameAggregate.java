package io.rowlock.query.exec.window;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.function.Accumulator;
import io.rowlock.sql.function.Aggregate;
import io.rowlock.sql.value.Value;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** An aggregate over a frame whose edges move forward through one partition. */
abstract class FrameAggregate {
  /** An aggregate, and where in the rows of a partition its arguments are. */
  record Input(Aggregate aggregate, Partition partition, int firstArgument, int argumentCount) {
    Value[] argumentsIn(Value[] row) {
      return Arrays.copyOfRange(row, firstArgument, firstArgument + argumentCount);
    }
  }

  final Input input;
  final Execution execution;
  private long lastFrom;
  private long lastUntil;
  private @Nullable Value last;

  FrameAggregate(Input input) {
    this.input = input;
    this.execution = input.partition.execution;
  }

  /** The aggregate of the rows from one position up to another. Peers often share their frame. */
  final Value over(long from, long until) {
    if (last == null || from != lastFrom || until != lastUntil) {
      lastFrom = from;
      lastUntil = until;
      last = from < until ? compute(from, until) : input.aggregate.start().result(execution);
    }
    return last;
  }

  /** The frame has at least one row. */
  abstract Value compute(long from, long until);

  /** For frames that start with the partition, which no row ever leaves. */
  static final class Growing extends FrameAggregate {
    private final Accumulator accumulator;
    private final Partition.Cursor entering;
    private long added;

    Growing(Input input) {
      super(input);
      accumulator = input.aggregate.start();
      entering = input.partition.newCursor();
    }

    @Override
    Value compute(long from, long until) {
      while (added < until) {
        accumulator.add(input.argumentsIn(entering.at(added++)), execution);
        execution.reserve(accumulator.retainedBytes());
      }
      execution.charge(accumulator.retainedBytes());
      return accumulator.result(execution);
    }
  }

  /** Keeps the frame's arguments, and aggregates them afresh for each frame. */
  static final class Recomputed extends FrameAggregate {
    private final Deque<Value[]> frame = new ArrayDeque<>();
    private final Partition.Cursor entering;
    private long added;
    private long bytes;

    Recomputed(Input input) {
      super(input);
      entering = input.partition.newCursor();
    }

    @Override
    Value compute(long from, long until) {
      while (!frame.isEmpty() && added - frame.size() < from) {
        bytes -= WorkSpace.sizeOf(frame.removeFirst());
      }
      for (added = Math.max(added, from); added < until; added++) {
        Value[] arguments = input.argumentsIn(entering.at(added));
        bytes += WorkSpace.sizeOf(arguments);
        // The result may be as large again.
        execution.reserve(2 * bytes);
        frame.addLast(arguments);
      }
      execution.checkpoint(frame.size());
      Accumulator accumulator = input.aggregate.start();
      for (Value[] arguments : frame) {
        accumulator.add(arguments, execution);
      }
      return accumulator.result(execution);
    }
  }
}
