package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.exec.Execution;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan takes for granted, apart from the catalog and the session's rules. It may run again
 * for as long as all of it holds. Nothing is added once the plan is made.
 *
 * <p>Whatever the planner reads that can differ the next time goes through here: an argument, a
 * privilege, a look at the data. If that cannot be checked again, the plan is {@link #forOneUse}.
 */
public final class Assumptions {
  /** Strings of any length up to this have one type as parameters. */
  private static final int MAX_PARAMETER_LENGTH = 16_383;

  /** A plan holds on to an argument that it has built in. */
  private static final int MAX_FIXED_BYTES = 256;

  /** Something that held when the plan was made, and is asked again before each later run. */
  @FunctionalInterface
  public interface Fact {
    /**
     * @param execution that of the run, with its arguments
     */
    boolean holds(PlanContext context, Execution execution);
  }

  /**
   * @param definer whose privilege it is; null for the session's own
   */
  private record Permission(@Nullable AccountName definer, Privilege privilege, ObjectName table) {}

  private final Set<Permission> permissions = new HashSet<>(0);
  private final List<Fact> facts = new ArrayList<>(0);

  /** For each argument, its value if the plan has that built in. */
  private final @Nullable Constant[] fixed;

  /** For each argument, its type if the plan reads it from its slot. */
  private final @Nullable SqlType[] open;

  private final boolean opensArguments;
  private boolean reusable;

  private Assumptions(int arguments, boolean reusable, boolean opensArguments) {
    this.opensArguments = opensArguments;
    this.fixed = new Constant[arguments];
    this.open = new SqlType[arguments];
    this.reusable = reusable;
  }

  /** For a plan that is not going to be kept. */
  public static Assumptions unrecorded() {
    return new Assumptions(0, false, false);
  }

  /**
   * @param opensArguments false if all their values are to be built into the plan
   */
  public static Assumptions forArguments(int count, boolean opensArguments) {
    return new Assumptions(count, true, opensArguments);
  }

  /** Whether the plan may read an argument from its slot. */
  public boolean mayOpen() {
    return opensArguments && reusable;
  }

  /** Whether the plan serves for more than one list of values. */
  public boolean hasOpenArguments() {
    return Stream.of(open).anyMatch(Objects::nonNull);
  }

  public boolean isReusable() {
    return reusable;
  }

  public void forOneUse() {
    reusable = false;
  }

  /** Says that the plan has the argument's value built in. */
  public void fix(int index, Constant argument) {
    reusable &= argument.value().weight() <= MAX_FIXED_BYTES;
    if (reusable) {
      fixed[index] = argument;
    }
  }

  /**
   * Says that the plan reads the argument from its slot, and returns the type that it has there.
   */
  public SqlType open(int index, Constant argument) {
    SqlType type = widen(argument.type());
    open[index] = type;
    return type;
  }

  public void add(Fact fact) {
    if (reusable) {
      facts.add(fact);
    }
  }

  /** The same authorizer, noting what it allows. */
  public Authorizer noting(Authorizer authorizer, @Nullable AccountName definer) {
    if (!reusable) {
      return authorizer;
    }
    return (privilege, table) -> {
      authorizer.require(privilege, table);
      permissions.add(new Permission(definer, privilege, table));
    };
  }

  public boolean fit(List<Constant> arguments) {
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

  /** The arguments must {@link #fit}. */
  public boolean stillHold(PlanContext context, Execution execution) {
    try {
      for (Permission permission : permissions) {
        (permission.definer == null
                ? context.authorizer()
                : context.authorizerOf(permission.definer))
            .require(permission.privilege, permission.table);
      }
    } catch (QueryException refused) {
      return false; // Another privilege may do. If not, planning fails in the right words.
    }
    for (Fact fact : facts) {
      if (!fact.holds(context, execution)) {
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
