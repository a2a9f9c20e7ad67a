package io.rowlock.query.session;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.result.Result;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.SystemVariable;
import io.rowlock.query.variable.TextDomains;
import io.rowlock.query.variable.Variable;
import io.rowlock.query.variable.VariableError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** SET. All values are computed and checked before any variable changes. */
record SetCommand(Invocation invocation) {
  /** Setting one of these sets a collation to the character set's default. */
  static final Map<String, Variable> CHARACTER_SETS =
      Map.of(
          "character_set_server",
          Variable.COLLATION_SERVER,
          "character_set_connection",
          Variable.COLLATION_CONNECTION);

  /**
   * @param asked what the value was before it was made to fit
   */
  private record VariableChange(
      VariableScope scope, SystemVariable variable, Value value, Value asked) {
    boolean wasAdjusted() {
      return value instanceof Value.Unsigned && !value.text().equals(asked.text());
    }
  }

  CompletableFuture<Result> run(SessionCommand.SetVariables command) {
    List<Expression> expressions =
        command.settings().stream().map(SetCommand::expressionOf).toList();
    if (!command.settings().stream()
        .allMatch(
            each ->
                each instanceof SessionCommand.Setting.OfSystem system
                    && isGlobal(system.scope()))) {
      invocation.session().useState();
    }
    return invocation
        .evaluate(expressions)
        .thenCompose(given -> assign(command.settings(), given.values()).thenApply(given::warning));
  }

  CompletableFuture<Result> run(TransactionControl.SetTransaction command) {
    if (!isGlobal(command.scope())) {
      invocation.session().useState();
    }
    List<VariableChange> changes = new ArrayList<>();
    if (command.isolation() != null) {
      changes.add(
          change(
              command.scope(),
              Variable.TRANSACTION_ISOLATION,
              Value.of(command.isolation().name().replace('_', '-'))));
    }
    if (command.readOnly() != null) {
      changes.add(
          change(command.scope(), Variable.TRANSACTION_READ_ONLY, Value.of(command.readOnly())));
    }
    return apply(changes);
  }

  void assignUserVariables(Map<String, Constant> values) {
    Session session = invocation.session();
    Environment env = new QuietEnvironment(invocation.start(), session.settings().zone(), false);
    values.replaceAll((name, value) -> UserVariables.stored(value.value(), value.type(), env));
    session.userVariables.setAll(values);
  }

  private static Expression expressionOf(SessionCommand.Setting setting) {
    if (setting instanceof SessionCommand.Setting.OfUser user) {
      return user.value();
    }
    return setting instanceof SessionCommand.Setting.OfSystem system && !isDefault(system.value())
        ? system.value()
        : new Expression.Literal(Value.NULL, SqlType.NULL);
  }

  private CompletableFuture<Result> assign(
      List<SessionCommand.Setting> settings, List<Constant> values) {
    List<VariableChange> changes = new ArrayList<>();
    Map<String, Constant> userValues = new HashMap<>();
    Collation ofSchema = invocation.session().schemaCollation;
    for (int i = 0; i < settings.size(); i++) {
      SessionCommand.Setting setting = settings.get(i);
      if (setting instanceof SessionCommand.Setting.OfSystem system
          && system.name().equals("character_set_database")
          && !isGlobal(system.scope())) {
        ofSchema =
            isDefault(system.value())
                ? null
                : TextDomains.characterSetOf(system.name(), values.get(i).value())
                    .defaultCollation();
      } else if (setting instanceof SessionCommand.Setting.OfSystem system) {
        changes.add(change(system, values.get(i).value()));
      } else if (setting instanceof SessionCommand.Setting.Names names) {
        Collation collation = orServers(names.collation());
        changes.addAll(clientText(collation, Value.of(collation.name())));
      } else if (setting instanceof SessionCommand.Setting.ClientCharacterSet characterSet) {
        changes.addAll(
            clientText(
                orServers(characterSet.collation()),
                new SystemVariables(invocation.session())
                    .read(VariableScope.UNSPECIFIED, "collation_database")));
      } else if (setting instanceof SessionCommand.Setting.OfUser user) {
        userValues.put(user.name(), values.get(i));
      }
    }
    assignUserVariables(userValues);
    invocation.session().schemaCollation = ofSchema;
    return apply(changes);
  }

  private VariableChange change(SessionCommand.Setting.OfSystem setting, Value given) {
    Variable collation = CHARACTER_SETS.get(setting.name());
    SystemVariable variable =
        collation != null
            ? collation
            : new SystemVariables(invocation.session()).settable(setting.name());
    if (isDefault(setting.value())) {
      return change(setting.scope(), variable, defaultOf(variable, setting.scope()));
    }

    return change(
        setting.scope(),
        variable,
        collation == null
            ? given
            : Value.of(
                TextDomains.characterSetOf(setting.name(), given).defaultCollation().name()));
  }

  private static Collation orServers(@Nullable Collation given) {
    return given == null ? Collation.DEFAULT : given;
  }

  private List<VariableChange> clientText(Collation client, Value connection) {
    Value characterSet = Value.of(client.characterSet().sqlName());
    return List.of(
        change(VariableScope.SESSION, Variable.CHARACTER_SET_CLIENT, characterSet),
        change(VariableScope.SESSION, Variable.CHARACTER_SET_RESULTS, characterSet),
        change(VariableScope.SESSION, Variable.COLLATION_CONNECTION, connection));
  }

  private Value defaultOf(SystemVariable variable, VariableScope scope) {
    return isGlobal(scope)
        ? variable.initial()
        : invocation.database().globals().settings().get(variable);
  }

  private VariableChange change(VariableScope scope, SystemVariable variable, Value value) {
    if (isGlobal(scope)) {
      invocation.principal().require(Privilege.SUPER, GrantTarget.SERVER);
      if (variable.scope() == SystemVariable.Scope.SESSION) {
        throw VariableError.SESSION_ONLY.error(variable.sqlName());
      }
    } else if (variable.scope() == SystemVariable.Scope.INHERITED) {
      throw VariableError.SESSION_READ_ONLY.error(variable.sqlName());
    } else if (variable.scope() == SystemVariable.Scope.GLOBAL) {
      throw VariableError.GLOBAL_ONLY.error(variable.sqlName());
    }
    return new VariableChange(scope, variable, variable.accept(value), value);
  }

  private CompletableFuture<Result> apply(List<VariableChange> changes) {
    Session session = invocation.session();
    List<VariableChange> lasting =
        changes.stream()
            .filter(
                change ->
                    change.scope == VariableScope.PERSIST
                        || change.scope == VariableScope.PERSIST_ONLY)
            .toList();
    boolean commits =
        !session.settings().isOn(Variable.AUTOCOMMIT)
            && changes.stream()
                .anyMatch(
                    change ->
                        change.variable == Variable.AUTOCOMMIT
                            && !isGlobal(change.scope)
                            && change.value.isTrue());
    CompletableFuture<?> first = CompletableFuture.completedFuture(null);
    if (!lasting.isEmpty()) {
      first =
          invocation.runAlone(
              attempt -> {
                lasting.forEach(
                    change -> GlobalVariables.persist(attempt, change.variable, change.value));
                return true;
              });
    } else if (commits) {
      first = session.transaction.commit();
    }
    return first.thenApply(
        done -> {
          changes.forEach(this::apply);
          return Result.of(
              0,
              changes.stream()
                  .filter(VariableChange::wasAdjusted)
                  .map(
                      change ->
                          Warning.of(
                              ValueError.TRUNCATED_VALUE.error(
                                  change.variable.sqlName(), change.asked.text())))
                  .toList());
        });
  }

  private void apply(VariableChange change) {
    Session session = invocation.session();
    boolean nextOnly = change.scope == VariableScope.UNSPECIFIED;
    if (nextOnly && change.variable == Variable.TRANSACTION_ISOLATION) {
      session.transaction.setNext(Settings.isolationOf(change.value), null);
    } else if (nextOnly && change.variable == Variable.TRANSACTION_READ_ONLY) {
      session.transaction.setNext(null, change.value.isTrue());
    } else if (!isGlobal(change.scope)) {
      session.set(change.variable, change.value);
    } else if (change.scope != VariableScope.PERSIST_ONLY) {
      invocation.database().globals().set(change.variable, change.value);
    }
  }

  private static boolean isDefault(Expression value) {
    return value instanceof Expression.Default byName && byName.column() == null;
  }

  private static boolean isGlobal(VariableScope scope) {
    return scope != VariableScope.UNSPECIFIED && scope != VariableScope.SESSION;
  }
}
