package io.rowlock.query.account;

import io.rowlock.query.access.Privilege;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.parser.SqlWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * An account.
 *
 * @param grants no set is empty
 */
public record Account(
    AccountName name,
    Credential credential,
    boolean requiresTls,
    boolean locked,
    Map<GrantTarget, Set<Privilege>> grants) {
  public Account {
    grants = Map.copyOf(grants);
  }

  public Set<Privilege> grantedOn(GrantTarget target) {
    return grants.getOrDefault(target, Set.of());
  }

  /** Whether it has the privilege there, or on something that includes it. */
  boolean has(Privilege privilege, GrantTarget target) {
    return grantedOn(GrantTarget.SERVER).contains(privilege)
        || grantedOn(GrantTarget.of(target.schema())).contains(privilege)
        || grantedOn(target).contains(privilege);
  }

  Account withGrant(GrantTarget target, Set<Privilege> privileges) {
    Map<GrantTarget, Set<Privilege>> changed = new HashMap<>(grants);
    changed.put(target, Set.copyOf(privileges));
    changed.values().removeIf(Set::isEmpty);
    return new Account(name, credential, requiresTls, locked, changed);
  }

  /** The lines of SHOW GRANTS. */
  public List<String> describeGrants() {
    Set<GrantTarget> targets = new TreeSet<>(grants.keySet());
    targets.add(GrantTarget.SERVER);
    return targets.stream().map(this::describe).toList();
  }

  private String describe(GrantTarget target) {
    Set<Privilege> held = grantedOn(target);
    List<String> names = target.all().stream().filter(held::contains).map(Privilege::sql).toList();
    String list =
        names.isEmpty()
            ? "USAGE"
            : held.containsAll(target.all()) ? "ALL PRIVILEGES" : String.join(", ", names);
    return "GRANT "
        + list
        + " ON "
        + target
        + " TO "
        + SqlWriter.quoteName(name.user())
        + "@"
        + SqlWriter.quoteName(name.host())
        + (held.contains(Privilege.GRANT_OPTION) ? " WITH GRANT OPTION" : "");
  }
}
