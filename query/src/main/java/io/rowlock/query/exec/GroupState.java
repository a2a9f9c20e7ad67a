package io.rowlock.query.exec;

import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.stream.Stream;

/** One group of rows: its first row, and how far each aggregate has come. */
final class GroupState {
  final Value[] firstRow;

  private final Execution execution;
  private final List<AggregateCall> aggregates;
  private final AggregateCall.Progress[] progress;
  private long retainedBytes;

  /** Its first row is the current one, which has yet to be added. */
  GroupState(Execution execution, List<AggregateCall> aggregates, int[] slots) {
    this.execution = execution;
    this.aggregates = aggregates;
    firstRow = execution.save(slots);
    progress = new AggregateCall.Progress[aggregates.size()];
    for (int i = 0; i < progress.length; i++) {
      progress[i] = aggregates.get(i).new Progress(execution);
    }
  }

  boolean grows() {
    return Stream.of(progress).anyMatch(AggregateCall.Progress::grows);
  }

  /** Returns by how many bytes the group has grown. */
  long addCurrentRow() {
    long before = retainedBytes;
    retainedBytes = 0;
    for (AggregateCall.Progress each : progress) {
      each.addCurrentRow();
      retainedBytes += each.retainedBytes();
    }
    if (retainedBytes > before) {
      // One group cannot spill.
      execution.reserve(retainedBytes);
    }
    return retainedBytes - before;
  }

  /** Puts its first row and the aggregates' results into their slots. */
  void finish(int[] slots) {
    execution.restore(slots, firstRow);
    for (int i = 0; i < progress.length; i++) {
      execution.frame()[aggregates.get(i).slot()] = progress[i].finish();
    }
  }
}
