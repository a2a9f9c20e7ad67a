package io.rowlock.query.exec.window;

import io.rowlock.sql.function.Accumulator;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * An aggregate over a frame that rows both enter and leave. It never takes a row out of an
 * accumulator, which MIN cannot do and a floating-point sum cannot do exactly.
 *
 * <p>The frame is split in two, as a queue is that is made of two stacks. Rows enter the back part,
 * which is one accumulator. For each row of the front part there is the aggregate from that row to
 * the split. Once the front is used up, the whole frame becomes the front. So each row is handled
 * at most three times.
 *
 * <p>The front is cut into blocks, and only the first has an aggregate for each row. So a frame of
 * millions of rows takes thousands of accumulators.
 */
final class SlidingAggregate extends FrameAggregate {
  private static final int BLOCK_ROWS = 1024;
  private static final int ACCUMULATOR_BYTES = 96;

  private final Partition.Cursor entering;
  private final Partition.Cursor blockReader;
  private final Partition.Cursor rowReader;
  private Accumulator back;
  private long backEnd;
  private long frontStart;
  private long split;

  /** For each block of the front, the aggregate of those that follow it. */
  private List<Accumulator> afterBlock = List.of();

  /**
   * For each row from {@link #rowsStart} to the end of its block, the aggregate up to the split.
   */
  private List<Accumulator> fromRow = List.of();

  private long rowsStart;
  private long blockBytes;

  SlidingAggregate(Input input) {
    super(input);
    entering = input.partition().newCursor();
    blockReader = input.partition().newCursor();
    rowReader = input.partition().newCursor();
    back = input.aggregate().start();
  }

  @Override
  Value compute(long from, long until) {
    if (from >= split) {
      moveToFront(from, until);
    }
    while (backEnd < until) {
      back.add(input.argumentsIn(entering.at(backEnd++)), execution);
    }
    if (from >= rowsStart + fromRow.size()) {
      expandBlock(from);
    }
    Accumulator frame = input.aggregate().start();
    frame.merge(fromRow.get((int) (from - rowsStart)));
    frame.merge(back);
    return frame.result(execution);
  }

  private void moveToFront(long from, long until) {
    frontStart = from;
    split = until;
    backEnd = until;
    back = input.aggregate().start();
    afterBlock = new ArrayList<>();
    blockBytes = 0;
    for (long start = from + BLOCK_ROWS; start < until; start += BLOCK_ROWS) {
      Accumulator block = aggregate(blockReader, start, Math.min(start + BLOCK_ROWS, until));
      blockBytes += ACCUMULATOR_BYTES + block.retainedBytes();
      execution.reserve(blockBytes);
      afterBlock.add(block);
    }
    accumulateBackwards(afterBlock, input.aggregate().start());
    afterBlock.add(input.aggregate().start());
  }

  private void expandBlock(long from) {
    int block = (int) ((from - frontStart) / BLOCK_ROWS);
    long until = Math.min(frontStart + (block + 1L) * BLOCK_ROWS, split);
    rowsStart = from;
    fromRow = new ArrayList<>();
    long bytes = blockBytes;
    for (long position = from; position < until; position++) {
      Accumulator row = aggregate(rowReader, position, position + 1);
      bytes += ACCUMULATOR_BYTES + row.retainedBytes();
      execution.reserve(bytes);
      fromRow.add(row);
    }
    accumulateBackwards(fromRow, afterBlock.get(block));
  }

  private Accumulator aggregate(Partition.Cursor cursor, long from, long until) {
    Accumulator accumulator = input.aggregate().start();
    for (long position = from; position < until; position++) {
      accumulator.add(input.argumentsIn(cursor.at(position)), execution);
    }
    return accumulator;
  }

  /** Makes each part the aggregate of itself and all that follow it. */
  private static void accumulateBackwards(List<Accumulator> parts, Accumulator rest) {
    Accumulator later = rest;
    for (int i = parts.size() - 1; i >= 0; i--) {
      parts.get(i).merge(later);
      later = parts.get(i);
    }
  }
}
