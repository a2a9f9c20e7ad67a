package io.rowlock.query.account;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.sql.parser.SqlWriter;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Set;

/**
 * What a grant is on. Schema names have no wildcards.
 *
 * @param schema empty for the whole server
 * @param table empty for a whole schema
 */
public record GrantTarget(String schema, String table) implements Comparable<GrantTarget> {
  public static final GrantTarget SERVER = new GrantTarget("", "");

  private static final Set<Privilege> SERVER_ONLY =
      EnumSet.of(
          Privilege.CREATE_USER,
          Privilege.RELOAD,
          Privilege.PROCESS,
          Privilege.SHOW_DATABASES,
          Privilege.SUPER);
  private static final Set<Privilege> NOT_ON_TABLES =
      EnumSet.of(
          Privilege.CREATE_ROUTINE,
          Privilege.ALTER_ROUTINE,
          Privilege.EXECUTE,
          Privilege.CREATE_TEMPORARY_TABLES,
          Privilege.LOCK_TABLES);

  public static GrantTarget of(String schema) {
    return new GrantTarget(schema, "");
  }

  public static GrantTarget of(ObjectName table) {
    return new GrantTarget(table.schema(), table.name());
  }

  /** What {@code ALL} stands for here: all that can be granted, but for GRANT OPTION. */
  public Set<Privilege> all() {
    Set<Privilege> all = EnumSet.complementOf(EnumSet.of(Privilege.GRANT_OPTION));
    if (!schema.isEmpty()) {
      all.removeAll(SERVER_ONLY);
    }
    if (!table.isEmpty()) {
      all.removeAll(NOT_ON_TABLES);
    }
    return all;
  }

  @Override
  public int compareTo(GrantTarget other) {
    return Comparator.comparing((GrantTarget target) -> !target.table.isEmpty())
        .thenComparing(GrantTarget::schema)
        .thenComparing(GrantTarget::table)
        .compare(this, other);
  }

  @Override
  public String toString() {
    return (schema.isEmpty() ? "*" : SqlWriter.quoteName(schema))
        + "."
        + (table.isEmpty() ? "*" : SqlWriter.quoteName(table));
  }
}
