package io.rowlock.query.bind;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import java.util.BitSet;
import java.util.List;

/** ONLY_FULL_GROUP_BY: each expression over groups must have one value a group. */
final class GroupingCheck {
  private final Scope scope;
  private final List<Bound> keys;
  private final boolean hasGroupBy;

  /** The block's slots that may differ within a group. */
  private final BitSet varying;

  /**
   * @param hasTotals whether there is a rollup, in whose totals a key determines nothing
   */
  GroupingCheck(
      Scope scope, Logical.Join tree, List<Bound> keys, boolean hasGroupBy, boolean hasTotals) {
    this.scope = scope;
    this.keys = keys;
    this.hasGroupBy = hasGroupBy;
    this.varying = tree.slots();
    keys.stream().mapToInt(Bound::slot).filter(slot -> slot >= 0).forEach(varying::clear);
    List<Bound> equalities =
        tree.allConditions().stream()
            .filter(condition -> condition.operator().equals("="))
            .toList();
    for (int before = -1; !hasTotals && before != varying.cardinality(); ) {
      before = varying.cardinality();
      equalities.forEach(this::follow);
      tree.leaves().forEach(this::followKeys);
    }
  }

  /**
   * @param clause as the error message calls it
   */
  void require(List<Bound> values, String clause) {
    for (int i = 0; i < values.size(); i++) {
      int slot = varyingSlotIn(values.get(i));
      if (slot >= 0) {
        throw (hasGroupBy ? PlanError.NOT_GROUPED : PlanError.NOT_AGGREGATED)
            .error(i + 1, clause, scope.nameOf(slot));
      }
    }
  }

  /** To HAVING, a column that varies is unknown. */
  void requireKnown(List<Bound> having) {
    for (Bound condition : having) {
      int slot = varyingSlotIn(condition);
      if (slot >= 0) {
        throw CatalogError.UNKNOWN_COLUMN.error(scope.nameOf(slot), "having clause");
      }
    }
  }

  private int varyingSlotIn(Bound value) {
    if (!value.reads(varying)
        || value.operator().equals("any_value")
        || keys.stream().anyMatch(value::isLike)) {
      return -1;
    }
    if (value.operands().isEmpty()) {
      return value.slots().stream().filter(varying::get).findFirst().orElseThrow();
    }
    return value.operands().stream()
        .mapToInt(this::varyingSlotIn)
        .filter(slot -> slot >= 0)
        .findFirst()
        .orElse(-1);
  }

  private void follow(Bound equality) {
    for (int side = 0; side < 2; side++) {
      int slot = equality.operands().get(side).slot();
      Bound other = equality.operands().get(1 - side);
      if (slot >= 0 && !other.reads(varying) && !other.isVolatile()) {
        varying.clear(slot);
      }
    }
  }

  /** A row is known by a unique key. A derived table's keys are not known, so any column counts. */
  private void followKeys(Logical leaf) {
    BitSet slots = leaf.slots();
    boolean known =
        leaf instanceof Logical.Scan table
            ? table.use().table().definition().indexes().stream()
                .anyMatch(index -> identifies(table.use(), index))
            : hasGroupBy && slots.stream().anyMatch(slot -> !varying.get(slot));
    if (known) {
      varying.andNot(slots);
    }
  }

  private boolean identifies(TableUse use, IndexDefinition index) {
    return index.unique()
        && index.parts().stream()
            .allMatch(
                part ->
                    !varying.get(use.firstSlot() + part.column())
                        && !use.table().column(part.column()).definition().nullable());
  }
}
