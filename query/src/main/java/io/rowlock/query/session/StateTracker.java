package io.rowlock.query.session;

import io.rowlock.engine.tx.Transaction;
import io.rowlock.query.variable.ListedVariable;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.SystemVariable;
import io.rowlock.query.variable.Variable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes what changes in a session, as far as its {@code session_track_} variables ask for it. */
public final class StateTracker {
  /**
   * What has changed since the last report.
   *
   * @param variables their values, as SHOW VARIABLES prints them
   * @param schema the current one, or empty for none; null if that is not to be told
   * @param stateChanged whether the session may now hold something that a new one would not
   * @param gtid that of its last commit
   */
  public record Report(
      Map<String, String> variables,
      @Nullable String schema,
      boolean stateChanged,
      @Nullable String gtid) {}

  private final Session session;
  private final Set<SystemVariable> assigned = new LinkedHashSet<>();
  private boolean schemaSet;
  private boolean stateUsed;
  private @Nullable Transaction ending;
  private long commit;

  StateTracker(Session session) {
    this.session = session;
  }

  /** Null if there is nothing to tell. */
  public @Nullable Report take() {
    noteCommit(null);
    if (assigned.isEmpty() && !schemaSet && !stateUsed && commit == 0) {
      return null;
    }
    Settings settings = session.settings();
    Report report =
        new Report(
            assignedVariables(),
            schemaSet && settings.isOn(Variable.SESSION_TRACK_SCHEMA)
                ? Objects.requireNonNullElse(session.currentSchema(), "")
                : null,
            (stateUsed || schemaSet) && settings.isOn(Variable.SESSION_TRACK_STATE_CHANGE),
            commit == 0 ? null : session.database().transactions().store().id() + ":" + commit);
    assigned.clear();
    schemaSet = false;
    stateUsed = false;
    commit = 0;
    return report.variables.isEmpty()
            && report.schema == null
            && !report.stateChanged
            && report.gtid == null
        ? null
        : report;
  }

  void variableSet(SystemVariable variable) {
    assigned.add(variable);
  }

  void schemaSet() {
    schemaSet = true;
  }

  void stateUsed() {
    stateUsed = true;
  }

  void transactionEnds(Transaction transaction) {
    if (!session
        .settings()
        .get(Variable.SESSION_TRACK_GTIDS)
        .equals(Variable.SESSION_TRACK_GTIDS.initial())) {
      noteCommit(transaction);
    }
  }

  /** A transaction learns its number only after the session has let go of it. */
  private void noteCommit(@Nullable Transaction next) {
    commit = ending == null ? commit : Math.max(commit, ending.commitNumber());
    ending = next;
  }

  private Map<String, String> assignedVariables() {
    Map<String, String> values = new LinkedHashMap<>();
    if (!assigned.isEmpty()) {
      trackedNames()
          .filter(this::wasAssigned)
          .forEach(name -> values.put(name, new SystemVariables(session).show(name)));
    }
    return values;
  }

  private Stream<String> trackedNames() {
    String list = session.settings().get(Variable.SESSION_TRACK_SYSTEM_VARIABLES).text();
    return list.contains("*")
        ? Stream.of(Variable.BY_NAME, ListedVariable.BY_NAME, SetCommand.CHARACTER_SETS)
            .flatMap(named -> named.keySet().stream())
        : Stream.of(list.toLowerCase(Locale.ROOT).split(",", -1)).map(String::strip);
  }

  private boolean wasAssigned(String name) {
    return assigned.contains(
        SystemVariable.named(name).orElse(SetCommand.CHARACTER_SETS.get(name)));
  }
}
