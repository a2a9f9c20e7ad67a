package io.rowlock.query.plan;

import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.exec.Execution;
import io.rowlock.sql.ast.Statement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The plans that one event loop keeps for all its connections, by the identity of their statements.
 * Those who make statements see to it that equal text, or messages of one shape, give one object.
 *
 * <p>A plan comes with its operators and their state. No latch is needed: only this thread runs it,
 * and a plan whose rows outlast their step is never run again.
 */
final class PlanCache {
  private static final long MAX_BYTES = 4 << 20;

  /**
   * A plan takes about this many times the heap of its statement, and this much for each column.
   */
  private static final int EXPANSION = 8;

  private static final int BYTES_PER_COLUMN = 300;

  /** Of one statement, for different rules, schemas or types of argument. */
  private static final int MAX_VARIANTS = 4;

  /** A plan, and the circumstances for which it was made. */
  record Entry(
      Plan plan, PlanContext.Rules rules, @Nullable String schema, Assumptions assumptions) {
    boolean suits(PlanContext context) {
      return plan.execution().isRenewable()
          && rules.equals(context.rules())
          && Objects.equals(schema, context.currentSchema())
          && context.temporaryTable(plan.tables().get(0).table().definition().name()) == null
          && assumptions.fit(context.arguments());
    }

    /** Readies a plan that {@link #suits} for a run. False if it no longer holds. */
    boolean renew(PlanContext context, Execution.Start start) {
      Execution execution = plan.execution();
      execution.renew(start);
      execution.bind(context.arguments());
      boolean holds = false;
      try {
        holds =
            !plan.tables().get(0).isAssumptionBroken()
                && assumptions.stillHold(context.authorizer());
        return holds;
      } finally {
        if (!holds) {
          execution.close();
        }
      }
    }
  }

  @SuppressWarnings("IdentityHashMapUsage") // To compare two trees costs half as much as a plan.
  private final Map<Statement, List<Entry>> entries = new IdentityHashMap<>();

  /** Of statements that have been planned. Most are never met again. */
  private final RecentHashes recentHashes = new RecentHashes();

  private long catalogVersion = -1;
  private long bytes;

  /** The statement's plans, if any. Those of another catalog are all forgotten. */
  List<Entry> of(Statement statement, Catalog catalog) {
    if (catalog.version() != catalogVersion) {
      catalogVersion = catalog.version();
      clear();
    }
    return entries.getOrDefault(statement, List.of());
  }

  /** Whether the statement has probably been here before. */
  boolean hasSeen(Statement statement) {
    return recentHashes.isRepeat(System.identityHashCode(statement));
  }

  /** When it is full it starts afresh, which costs each statement in use one more planning. */
  void add(Statement statement, long statementBytes, Entry entry) {
    long columns = (long) entry.plan.execution().frame().length + entry.plan.outputs().size();
    long weight = EXPANSION * statementBytes + BYTES_PER_COLUMN * columns;
    if (bytes + weight > MAX_BYTES) {
      clear();
    }
    List<Entry> variants = entries.computeIfAbsent(statement, key -> new ArrayList<>(1));
    if (variants.size() == MAX_VARIANTS) {
      variants.remove(0);
    } else {
      bytes += weight;
    }
    variants.add(entry);
  }

  private void clear() {
    entries.clear();
    bytes = 0;
  }
}
