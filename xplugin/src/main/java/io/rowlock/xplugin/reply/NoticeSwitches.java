package io.rowlock.xplugin.reply;

import io.rowlock.xplugin.error.XError;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which notices a session wants. Rowlock has no group replication, so those four never occur. */
public final class NoticeSwitches {
  private static final String WARNINGS = "warnings";
  private static final List<String> OPTIONAL =
      List.of(
          WARNINGS,
          "group_replication/membership/quorum_loss",
          "group_replication/membership/view",
          "group_replication/status/role_change",
          "group_replication/status/state_change");
  private static final List<String> FIXED =
      List.of("account_expired", "generated_insert_id", "rows_affected", "produced_message");

  private final Set<String> enabled = new HashSet<>(Set.of(WARNINGS));

  public static List<String> names() {
    return Stream.concat(OPTIONAL.stream(), FIXED.stream()).toList();
  }

  public boolean isOn(String name) {
    return FIXED.contains(name) || enabled.contains(name);
  }

  public boolean wantsWarnings() {
    return enabled.contains(WARNINGS);
  }

  /** Switches all of them or none. */
  public void set(List<String> names, boolean on) {
    for (String name : names) {
      if (!names().contains(name)) {
        throw XError.UNKNOWN_NOTICE.error(name);
      }
      if (!on && FIXED.contains(name)) {
        throw XError.FIXED_NOTICE.error(name);
      }
    }
    names.forEach(on ? enabled::add : enabled::remove);
  }
}
