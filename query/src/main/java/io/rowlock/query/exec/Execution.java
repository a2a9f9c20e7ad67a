package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.thread.Workers;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of one attempt at a statement. Closing it frees whatever its operators still hold, so
 * they need not tidy up when they are unwound. One thread at a time.
 */
public final class Execution implements Environment, AutoCloseable {
  /** MySQL's default {@code max_error_count}. Further warnings are only counted. */
  public static final int MAX_WARNINGS = 1024;

  private static final long WORK_BETWEEN_YIELDS = 1000;

  /** What an execution starts with. A statement that is only being checked has no attempt. */
  public record Start(
      Instant now,
      ZoneId zone,
      Set<SqlMode> modes,
      WorkSpace workSpace,
      MemoryAccount account,
      @Nullable Attempt attempt) {}

  private final List<View> views = new ArrayList<>(2);
  private final List<TableScan> scans = new ArrayList<>(2);

  private final Instant now;
  private final ZoneId zone;
  private final Set<SqlMode> modes;
  private final WorkSpace workSpace;
  private final AtomicLong foundRows = new AtomicLong();
  private final MemoryAccount account;
  private WorkSpace.@Nullable Share memory;

  /** For the most heap that its values have needed at once. They cannot spill. */
  private @Nullable Reservation values;

  private final List<Warning> warnings = new ArrayList<>(0);
  private Value[] frame = {};
  private @Nullable Attempt attempt;
  private @Nullable View plainView;
  private @Nullable View estimatesView;
  private IntFunction<RowSource> subqueries =
      number -> {
        throw new IllegalStateException("No plan has been opened");
      };
  private @Nullable Map<Object, Object> shared;
  private long warningCount;
  private long heldBytes;
  private @Nullable IdentityHashMap<Expr, Object> states;
  private long detachedWork;
  private boolean paused;
  private boolean strict;
  private boolean closed;
  private int argumentCount;
  private volatile boolean cancelled;

  public Execution(Start start) {
    this.now = start.now;
    this.zone = start.zone;
    this.modes = start.modes;
    this.workSpace = start.workSpace;
    this.account = start.account;
    this.attempt = start.attempt;
  }

  /** Makes the frame this long. The slots that it had keep their values. */
  public void allocate(int slots) {
    int had = frame.length;
    frame = Arrays.copyOf(frame, slots);
    Arrays.fill(frame, had, slots, Value.NULL);
  }

  /** Puts the statement's arguments into the first slots. */
  public void bind(List<Constant> arguments) {
    argumentCount = arguments.size();
    allocate(argumentCount);
    for (int i = 0; i < arguments.size(); i++) {
      frame[i] = arguments.get(i).value();
    }
  }

  /**
   * @param opener makes the operators of a subquery, by its number, when it is first evaluated
   */
  public void setSubqueries(IntFunction<RowSource> opener) {

    subqueries = opener;
  }

  /** What several of its operators or expressions share. It is made when it is first asked for. */
  public <T> T shared(Object owner, Class<T> type, Supplier<T> maker) {
    Map<Object, Object> all = shared != null ? shared : new IdentityHashMap<>();
    shared = all;
    T known = type.cast(all.get(owner));
    if (known == null) {
      known = maker.get();
      all.put(owner, known);
    }
    return known;
  }

  /** The operator that has been made for the plan. */
  @SuppressWarnings("ReferenceEquality") // Each part of a plan is opened once.
  public TableScan scanOf(ScanPlan plan) {
    int place = scans.size() - 1;
    while (scans.get(place).plan != plan) {
      place--;
    }
    return scans.get(place);
  }

  /** The newest rows, for the planner to count. */
  public View estimatesView() {
    if (estimatesView == null) {
      estimatesView = openNewest();
    }
    return estimatesView;
  }

  /**
   * Lets go of that view, which would otherwise keep old rows for as long as the statement runs.
   */
  public void endEstimates() {
    if (estimatesView != null) {
      close(estimatesView);
      estimatesView = null;
    }
  }

  /** Takes over the view that reads without locks use. */
  public void readFrom(View view) {
    plainView = view;
    views.add(view);
  }

  /** Lets a read without locks go on after its step has ended. */
  public void detach() {
    attempt = null;
  }

  /** Stops a detached read at its next row. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  /** False if the statement is only being checked, or its step has ended. */
  public boolean isRunning() {
    return attempt != null;
  }

  /** This environment, for a trial evaluation whose warnings nobody is to see. */
  public Environment withoutWarnings() {
    return new SideEnvironment(now, zone, modes, this::checkpoint);
  }

  public Attempt attempt() {
    return requireNonNull(attempt, "the statement's step has ended");
  }

  /** The count for {@code FOUND_ROWS()}. It may be kept when the execution is over. */
  public AtomicLong foundRows() {
    return foundRows;
  }

  public Value[] frame() {
    return frame;
  }

  public WorkSpace.Share memory() {
    if (memory == null) {
      memory = workSpace.newShare(account);
    }
    return memory;
  }

  public Value evaluate(Expr expr) {
    long before = heldBytes;
    Value value = expr.evaluate(frame, this);
    heldBytes = before;
    return value;
  }

  public Value[] evaluate(List<Expr> exprs) {
    Value[] values = new Value[exprs.size()];
    long before = heldBytes;
    for (int i = 0; i < values.length; i++) {
      values[i] = exprs.get(i).evaluate(frame, this);
    }
    heldBytes = before;
    return values;
  }

  /** Evaluates them into a run of slots, none of which they read. */
  void evaluateInto(List<Expr> exprs, int firstSlot) {
    long before = heldBytes;
    for (int i = 0; i < exprs.size(); i++) {
      frame[firstSlot + i] = exprs.get(i).evaluate(frame, this);
    }
    heldBytes = before;
  }

  /** Whether every condition is true. */
  public boolean holds(List<Expr> conditions) {
    for (int i = 0; i < conditions.size(); i++) {
      if (!Coercions.isTrue(evaluate(conditions.get(i)), this)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public <T> T stateOf(Expr owner, Class<T> type, Supplier<T> first) {
    if (states == null) {
      states = new IdentityHashMap<>();
    }
    Object state = states.get(owner);
    if (state == null) {
      state = first.get();
      states.put(owner, state);
    }
    return type.cast(state);
  }

  @Override
  public long heldBytes() {
    return heldBytes;
  }

  @Override
  public void hold(long bytes) {
    heldBytes = Environment.checkHeld(bytes);
    reserve(0);
  }

  @Override
  public void reserve(long bytes) {
    long needed = heldBytes + bytes;
    if (needed > Reservation.STEP_BYTES) {
      values = values != null ? values : account.open(MemoryUse.REQUEST);
      values.resize(Math.max(values.bytes(), needed));
    }
  }

  public void setStrict(boolean strict) {
    this.strict = strict;
  }

  public List<Warning> warnings() {
    return warnings;
  }

  public long warningCount() {
    return warningCount;
  }

  @Override
  public void warn(Warning warning) {
    if (warningCount++ < MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  @Override
  public Instant now() {
    return now;
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public boolean strict() {
    return strict;
  }

  public Set<SqlMode> modes() {
    return modes;
  }

  @Override
  public boolean has(SqlMode mode) {
    return modes.contains(mode);
  }

  @Override
  public void checkpoint(long work) {
    if (attempt != null) {
      attempt.work(work);
    } else if (cancelled) {
      throw ExecutionError.INTERRUPTED.error();
    } else if ((detachedWork += work) > WORK_BETWEEN_YIELDS) {
      detachedWork = 0;
      Workers.yieldIfDue();
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;

    for (View view : views) {
      view.close();
    }
    views.clear();
    plainView = null;
    attempt = null;
    Arrays.fill(frame, Value.NULL);
    states = null;
    shared = null;
    scans.clear();
    if (memory != null) {
      memory.close();
      memory = null;
    }
    if (values != null) {
      values.close();
      values = null;
    }
  }

  /** To be thrown by an operator that has kept its place, and wants to wait for a lock there. */
  RuntimeException pauseFor(LockKey key, LockMode mode) {
    paused = true;
    return attempt().awaitInPlace(key, mode);
  }

  /** Whether its step was unwound by {@link #pauseFor}, and is to go on. It tells only once. */
  public boolean takePause() {
    boolean was = paused;
    paused = false;
    return was;
  }

  /** The one that is evaluating a subquery. Nothing else does, since a subquery is not pure. */
  static Execution of(Environment env) {
    return (Execution) env;
  }

  RowSource subquery(int number) {
    return subqueries.apply(number);
  }

  void add(TableScan scan) {
    scans.add(scan);
  }

  int argumentCount() {
    return argumentCount;
  }

  View plainView() {
    return requireNonNull(plainView, "the plan was not expected to read a snapshot");
  }

  View openNewest() {
    View view = attempt().newest();
    views.add(view);
    return view;
  }

  void close(View view) {
    views.remove(view);
    view.close();
  }

  Value[] save(int[] slots) {
    Value[] saved = new Value[slots.length];
    for (int i = 0; i < slots.length; i++) {
      saved[i] = frame[slots[i]];
    }
    return saved;
  }

  void restore(int[] slots, Value[] saved) {
    for (int i = 0; i < slots.length; i++) {
      frame[slots[i]] = saved[i];
    }
  }

  void clear(int[] slots) {
    for (int slot : slots) {
      frame[slot] = Value.NULL;
    }
  }

  Sorter newSorter(long limit) {
    return new Sorter(memory(), limit, () -> checkpoint(1));
  }
}
