package io.rowlock.query.variable;

import io.rowlock.sql.value.Value;
import java.util.Optional;

/** A system variable whose value {@link Settings} holds. */
public sealed interface SystemVariable permits Variable, ListedVariable {
  /** Which values a variable has, and which of them can be set. */
  enum Scope {
    /** Each session has its own value, which starts as the global one. */
    BOTH,
    GLOBAL,
    SESSION,
    /** A session keeps the global value that it started with, and cannot set its own. */
    INHERITED,
    READONLY;

    public boolean isPerSession() {
      return this != GLOBAL && this != READONLY;
    }
  }

  /** The name is in lower case. */
  static Optional<SystemVariable> named(String name) {
    return Optional.<SystemVariable>ofNullable(Variable.BY_NAME.get(name))
        .or(() -> Optional.ofNullable(ListedVariable.BY_NAME.get(name)));
  }

  String sqlName();

  Scope scope();

  Value initial();

  /** The value in its standard form. Fails if the variable cannot have it. */
  Value accept(Value value);

  /** As SHOW VARIABLES prints it. */
  String show(Value value);
}
