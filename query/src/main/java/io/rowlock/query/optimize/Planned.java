package io.rowlock.query.optimize;

import io.rowlock.query.exec.ScanPlan;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Estimate;
import io.rowlock.query.plan.PlanNode;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan for a part of a query, and what the part above must know of it.
 *
 * @param unlocked its scans whose rows have yet to be locked
 * @param leader the scan that is opened once, and in whose order the rows come; if there is one
 * @param isScan whether it is nothing but one scan
 * @param isSingle whether it is certain to give no more than one row
 */
record Planned(
    PlanNode node,
    List<ScanPlan> unlocked,
    @Nullable ScanPlan leader,
    boolean isScan,
    boolean isSingle) {
  static Planned of(PlanNode node) {
    return new Planned(node, List.of(), null, false, false);
  }

  Estimate estimate() {
    return node.estimate();
  }

  double rows() {
    return node.estimate().rows();
  }

  /** A step above it that passes on its rows, or some of them, as they come. */
  Planned under(PlanNode step) {
    return new Planned(step, unlocked, leader, false, isSingle);
  }

  /** A step above it that keeps its rows, and gives them later. */
  Planned buffered(PlanNode step) {
    return new Planned(step, unlocked, null, false, isSingle);
  }

  /** Of its own slots, those that a row must keep through a sort or a buffer. */
  int[] carried(BitSet own, BitSet needed) {
    BitSet kept = (BitSet) needed.clone();
    for (ScanPlan scan : unlocked) {
      // A lock needs the row's key, and a guard its place in the index.
      TableUse use = scan.use();
      kept.set(use.keySlot(), use.commitSlot() + 1);
      scan.paths()
          .forEach(
              path ->
                  path.index()
                      .definition()
                      .parts()
                      .forEach(part -> kept.set(use.firstSlot() + part.column())));
    }
    kept.and(own);
    return kept.stream().toArray();
  }
}
