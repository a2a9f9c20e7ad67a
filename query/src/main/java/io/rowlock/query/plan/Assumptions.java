package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a plan takes for granted, apart from the catalog and the session's rules. It may run again
 * for as long as all of it holds.
 *
 * <p>Whatever the planner reads that can differ the next time goes through here: an argument, a
 * privilege, a look at the data. If that cannot be checked again, the plan is {@link #forOneUse}.
 */
final class Assumptions {
  /** Strings of any length up to this have one type as parameters. */
  private static final int MAX_PARAMETER_LENGTH = 16_383;

  /** A plan holds on to an argument that it has built in. */
  private static final int MAX_FIXED_BYTES = 256;

  private record Permission(Privilege privilege, ObjectName table) {}

  private final List<Permission> permissions = new ArrayList<>(0);
  private final List<BooleanSupplier> facts = new ArrayList<>(0);

  /** For each argument, its value if the plan has that built in. */
  private final @Nullable Constant[] fixed;

  /** For each argument, its type if the plan reads it from its slot. */
  private final @Nullable SqlType[] open;

  private boolean reusable;

  private Assumptions(int arguments, boolean reusable) {
    this.fixed = new Constant[arguments];
    this.open = new SqlType[arguments];
    this.reusable = reusable;
  }

  /** For a plan that is not going to be kept. */
  static Assumptions unrecorded() {
    return new Assumptions(0, false);
  }

  static Assumptions forArguments(int count) {
    return new Assumptions(count, true);
  }

  boolean isReusable() {
    return reusable;
  }

  void forOneUse() {
    reusable = false;
  }

  /** Says that the plan has the argument's value built in. */
  void fix(int index, Constant argument) {
    reusable &= argument.value().weight() <= MAX_FIXED_BYTES;
    if (reusable) {
      fixed[index] = argument;
    }
  }

  /**
   * Says that the plan reads the argument from its slot, and returns the type that it has there.
   */
  SqlType open(int index, Constant argument) {
    SqlType type = widen(argument.type());
    open[index] = type;
    return type;
  }

  /** Asks a question on whose answer the plan depends. It is asked again before each later run. */
  boolean ask(BooleanSupplier question) {
    boolean answer = question.getAsBoolean();
    if (reusable) {
      facts.add(() -> question.getAsBoolean() == answer);
    }
    return answer;
  }

  /** The same authorizer, noting what it allows. */
  Authorizer noting(Authorizer authorizer) {
    if (!reusable) {
      return authorizer;
    }
    return (privilege, table) -> {
      authorizer.require(privilege, table);
      Permission permission = new Permission(privilege, table);
      if (!permissions.contains(permission)) {
        permissions.add(permission);
      }
    };
  }

  boolean fit(List<Constant> arguments) {
    if (arguments.size() != fixed.length) {
      return false;
    }
    for (int i = 0; i < fixed.length; i++) {
      Constant argument = arguments.get(i);
      if ((fixed[i] != null && !argument.equals(fixed[i]))
          || (open[i] != null && !isOfType(argument, requireNonNull(open[i])))) {
        return false;
      }
    }
    return true;
  }

  /** The plan's execution must have been renewed, with arguments that {@link #fit}. */
  boolean stillHold(Authorizer authorizer) {
    try {
      for (Permission permission : permissions) {
        authorizer.require(permission.privilege, permission.table);
      }
    } catch (QueryException refused) {
      return false; // Another privilege may do. If not, planning fails in the right words.
    }
    for (BooleanSupplier fact : facts) {
      if (!fact.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private static boolean isOfType(Constant argument, SqlType type) {
    SqlType own = argument.type();
    return !argument.value().isNull()
        && (isShortString(own)
            ? own.kind() == type.kind() && own.collation().equals(type.collation())
            : own.equals(type));
  }

  private static SqlType widen(SqlType type) {
    return isShortString(type) ? SqlType.varchar(MAX_PARAMETER_LENGTH, type.collation()) : type;
  }

  private static boolean isShortString(SqlType type) {
    return (type.kind() == TypeKind.VARCHAR || type.kind() == TypeKind.VARBINARY)
        && !type.unsigned()
        && type.length() <= MAX_PARAMETER_LENGTH;
  }
}
