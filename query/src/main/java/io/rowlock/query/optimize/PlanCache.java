package io.rowlock.query.optimize;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Plan;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.RecentHashes;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Statement;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plans that are kept, by the identity of their statements. Those who make statements see to it
 * that equal text, or messages of one shape, give one object. Thread-safe.
 */
final class PlanCache {
  private static final long MAX_BYTES = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 32);

  /** A larger plan would push out many others. */
  private static final long MAX_PLAN_BYTES = MAX_BYTES / 16;

  /**
   * Of one statement, for different rules, schemas or arguments: as many generic ones, and as many
   * others.
   */
  private static final int MAX_VARIANTS = 4;

  /**
   * A plan, and the circumstances for which it was made.
   *
   * @param isGeneric whether it serves for more than one list of arguments
   */
  record Entry(
      Plan plan,
      PlanContext.Rules rules,
      @Nullable String schema,
      Assumptions assumptions,
      boolean isGeneric) {
    double cost() {
      return plan.root().estimate().total(1);
    }

    private boolean suits(PlanContext context, Execution execution) {
      return rules.equals(context.rules())
          && Objects.equals(schema, context.currentSchema())
          && assumptions.fit(context.arguments())
          && !ShortLists.any(plan.statement().tables(), TableUse::isAssumptionBroken)
          && assumptions.stillHold(context, execution);
    }
  }

  /**
   * @param entries those for given arguments first, and within each kind the newest first
   */
  private record Variants(long catalogVersion, List<Entry> entries) {}

  private final Cache<Statement, Variants> plans =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .weakKeys()
          .maximumWeight(MAX_BYTES)
          .<Statement, Variants>weigher(
              (statement, variants) ->
                  (int)
                      variants.entries.stream()
                          .mapToLong(entry -> entry.plan.statement().heapBytes())
                          .sum())
          .build();

  /** Of statements that have been planned. Most are never met again. */
  private final RecentHashes recentHashes = new RecentHashes();

  @Nullable Entry find(
      Statement statement, Catalog catalog, PlanContext context, Execution execution) {
    for (Entry entry : entriesOf(plans.getIfPresent(statement), catalog)) {
      if (entry.suits(context, execution)) {
        return entry;
      }
    }
    return null;
  }

  /** Whether the statement has probably been here before. */
  boolean hasSeen(Statement statement) {
    return recentHashes.isRepeat(System.identityHashCode(statement));
  }

  /** Of two threads that add at once one may lose its entry, which costs it one more planning. */
  void add(Statement statement, Catalog catalog, Entry entry) {
    if (entry.plan.statement().heapBytes() <= MAX_PLAN_BYTES) {
      List<Entry> all =
          Stream.concat(
                  Stream.of(entry), entriesOf(plans.getIfPresent(statement), catalog).stream())
              .toList();
      plans.put(
          statement,
          new Variants(
              catalog.version(),
              Stream.of(false, true)
                  .flatMap(
                      generic ->
                          all.stream()
                              .filter(each -> each.isGeneric == generic)
                              .limit(MAX_VARIANTS))
                  .toList()));
    }
  }

  private static List<Entry> entriesOf(@Nullable Variants variants, Catalog catalog) {
    return variants == null || variants.catalogVersion != catalog.version()
        ? List.of()
        : variants.entries;
  }
}
