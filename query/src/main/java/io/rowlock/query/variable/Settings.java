package io.rowlock.query.variable;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value for each variable, with those that every statement needs in usable form. Immutable. */
public final class Settings {
  static final Settings INITIAL =
      new Settings(
          Stream.of(Variable.values()).collect(Collectors.toMap(each -> each, Variable::initial)),
          Map.of());

  private final Map<Variable, Value> values;

  /** Only those that have been set. */
  private final Map<SystemVariable, Value> listed;

  private final ZoneId zone;
  private final Set<SqlMode> modes;
  private final TransactionControl.IsolationLevel isolation;
  private final Collation textCollation;
  private final Syntax syntax;
  private final @Nullable CharacterSet resultsCharacterSet;

  private Settings(Map<Variable, Value> values, Map<SystemVariable, Value> listed) {
    this.listed = listed;
    this.values = new EnumMap<>(values);
    zone = Domain.zoneOf(requireNonNull(values.get(Variable.TIME_ZONE)).text());
    modes = TextDomains.modesOf(requireNonNull(values.get(Variable.SQL_MODE)).text());
    isolation = isolationOf(requireNonNull(values.get(Variable.TRANSACTION_ISOLATION)));
    textCollation =
        Collation.named(requireNonNull(values.get(Variable.COLLATION_CONNECTION)).text());
    syntax =
        SqlMode.syntax(
            modes,
            CharacterSet.named(requireNonNull(values.get(Variable.CHARACTER_SET_CLIENT)).text()));
    Value results = requireNonNull(values.get(Variable.CHARACTER_SET_RESULTS));
    resultsCharacterSet = results.isNull() ? null : CharacterSet.named(results.text());
  }

  public static TransactionControl.IsolationLevel isolationOf(Value value) {
    return TransactionControl.IsolationLevel.valueOf(value.text().replace('-', '_'));
  }

  public Value get(Variable variable) {
    return requireNonNull(values.get(variable));
  }

  public Value get(SystemVariable variable) {
    return variable instanceof Variable own
        ? get(own)
        : listed.getOrDefault(variable, variable.initial());
  }

  public boolean isOn(Variable variable) {
    return get(variable).isTrue();
  }

  public long number(Variable variable) {
    return get(variable).toLong();
  }

  public Duration seconds(Variable variable) {
    return Duration.ofSeconds(number(variable));
  }

  /** Fails if the variable cannot have the value. */
  public Settings with(SystemVariable variable, Value value) {
    if (variable instanceof Variable own) {
      Map<Variable, Value> changed = new EnumMap<>(values);
      changed.put(own, variable.accept(value));
      return new Settings(changed, listed);
    }
    Map<SystemVariable, Value> changed = new HashMap<>(listed);
    changed.put(variable, variable.accept(value));
    return new Settings(values, changed);
  }

  public ZoneId zone() {
    return zone;
  }

  /** What {@code sql_mode} and {@code character_set_client} make of MySQL's syntax. */
  public Syntax syntax() {
    return syntax;
  }

  /** That to which results are converted. Null if each column is sent in its own. */
  public @Nullable CharacterSet resultsCharacterSet() {
    return resultsCharacterSet;
  }

  public Set<SqlMode> modes() {
    return modes;
  }

  public boolean has(SqlMode mode) {
    return modes.contains(mode);
  }

  public TransactionControl.IsolationLevel isolation() {
    return isolation;
  }

  /** That of string literals. */
  public Collation textCollation() {
    return textCollation;
  }
}
