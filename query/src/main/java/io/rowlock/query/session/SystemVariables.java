package io.rowlock.query.session;

import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.variable.ListedVariable;
import io.rowlock.query.variable.SystemVariable;
import io.rowlock.query.variable.Variable;
import io.rowlock.query.variable.VariableError;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Reads system variables as one session sees them. */
public record SystemVariables(Session session) {
  /** Every variable's value as SHOW VARIABLES prints it, by name. */
  public Map<String, String> all(boolean global) {
    Map<String, String> all = new TreeMap<>();
    session
        .database()
        .globals()
        .facts()
        .forEach((name, value) -> all.put(name, value.get().isNull() ? "" : value.get().text()));
    derived(global).forEach((name, value) -> all.put(name, value.text()));
    for (Map<String, ? extends SystemVariable> named :
        List.of(Variable.BY_NAME, ListedVariable.BY_NAME)) {
      named.forEach(
          (name, variable) -> {
            if (!global || variable.scope() != SystemVariable.Scope.SESSION) {
              Value value = valueOf(variable, global);
              all.put(name, value.isNull() ? "" : variable.show(value));
            }
          });
    }
    return all;
  }

  /** The session's value of one, as SHOW VARIABLES prints it. */
  String show(String name) {
    Value value = read(VariableScope.UNSPECIFIED, name);
    return value.isNull()
        ? ""
        : SystemVariable.named(name).map(variable -> variable.show(value)).orElseGet(value::text);
  }

  Value read(VariableScope scope, String name) {
    boolean global = scope == VariableScope.GLOBAL;
    SystemVariable variable = SystemVariable.named(name).orElse(null);
    if (variable != null) {
      if (scope == VariableScope.SESSION && variable.scope() == SystemVariable.Scope.GLOBAL) {
        throw VariableError.WRONG_KIND.error(name, "GLOBAL");
      }
      if (global && variable.scope() == SystemVariable.Scope.SESSION) {
        throw VariableError.WRONG_KIND.error(name, "SESSION");
      }
      return valueOf(variable, global);
    }
    Supplier<Value> fact = session.database().globals().facts().get(name);
    Value value = fact != null ? fact.get() : derived(global).get(name);
    if (value == null) {
      throw derived(false).containsKey(name)
          ? VariableError.WRONG_KIND.error(name, "SESSION")
          : VariableError.UNKNOWN.error(name);
    }
    return value;
  }

  /** The variable to set. Fails if there is none, or it is read-only. */
  SystemVariable settable(String name) {
    return SystemVariable.named(name)
        .filter(variable -> variable.scope() != SystemVariable.Scope.READONLY)
        .orElseThrow(
            () -> {
              read(VariableScope.UNSPECIFIED, name);
              return VariableError.WRONG_KIND.error(name, "read only");
            });
  }

  private Value valueOf(SystemVariable variable, boolean global) {
    return (global || !variable.scope().isPerSession()
            ? session.database().globals().settings()
            : session.settings())
        .get(variable);
  }

  private Map<String, Value> derived(boolean global) {
    Collation server = Collation.named(valueOf(Variable.COLLATION_SERVER, global).text());
    String current = global ? null : session.currentSchema();
    SchemaDefinition schema =
        current == null ? null : session.database().catalog().schema(Name.of(current));
    Collation database = schema == null ? server : schema.collation();
    if (!global && session.schemaCollation != null) {
      database = session.schemaCollation;
    }
    Map<String, Value> values =
        new HashMap<>(
            Map.of(
                "character_set_connection",
                Value.of(
                    Collation.named(valueOf(Variable.COLLATION_CONNECTION, global).text())
                        .characterSet()
                        .sqlName()),
                "character_set_server",
                Value.of(server.characterSet().sqlName()),
                "character_set_database",
                Value.of(database.characterSet().sqlName()),
                "collation_database",
                Value.of(database.name())));
    if (!global) {
      values.put("pseudo_thread_id", Value.ofUnsigned(session.connection().id()));
      values.put("identity", Value.ofUnsigned(session.lastInsertId));
      values.put("last_insert_id", Value.ofUnsigned(session.lastInsertId));
      values.put(
          "error_count",
          Value.ofUnsigned(
              session.lastWarnings().stream()
                  .filter(each -> each.level() == Warning.Level.ERROR)
                  .count()));
      values.put("warning_count", Value.ofUnsigned(session.lastWarnings().size()));
    }
    return values;
  }
}
