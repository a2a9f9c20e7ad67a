package io.rowlock.query.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.query.access.Privilege;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonParser;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** An account as a row: the key is its user, a zero byte and its host; the value is JSON. */
final class AccountCodec {
  /** An account that is stored without this field dates from before {@link #LATER_PRIVILEGES}. */
  private static final String KNOWS_LATER_PRIVILEGES = "knowsTablePrivileges";

  private static final Set<Privilege> LATER_PRIVILEGES =
      Set.of(Privilege.CREATE_TEMPORARY_TABLES, Privilege.LOCK_TABLES);

  private AccountCodec() {}

  static byte[] keyOf(AccountName name) {
    return (name.user() + '\0' + name.host()).getBytes(UTF_8);
  }

  static byte[] encode(Account account) {
    return new JsonFields()
        .put("user", account.name().user())
        .put("host", account.name().host())
        .put("plugin", account.credential().plugin())
        .put("verifier", account.credential().verifier())
        .put("requiresTls", account.requiresTls())
        .put("locked", account.locked())
        .put(KNOWS_LATER_PRIVILEGES, true)
        .putAll(
            "grants",
            account.grants().keySet().stream().sorted().toList(),
            target ->
                new JsonFields()
                    .put("schema", target.schema())
                    .put("table", target.table())
                    .putTexts(
                        "privileges",
                        account.grantedOn(target).stream().map(Privilege::name).sorted().toList()))
        .json()
        .utf8();
  }

  static Account decode(byte[] value) {
    JsonFields in = new JsonFields(JsonParser.parse(value));
    Map<GrantTarget, Set<Privilege>> grants = new HashMap<>();
    for (JsonFields grant : in.all("grants", each -> each)) {
      grants.put(
          new GrantTarget(grant.text("schema"), grant.text("table")),
          grant.texts("privileges").stream()
              .map(Privilege::valueOf)
              .collect(Collectors.toUnmodifiableSet()));
    }
    if (!in.has(KNOWS_LATER_PRIVILEGES)) {
      grants.replaceAll(AccountCodec::keepingAll);
    }
    return new Account(
        new AccountName(in.text("user"), in.text("host")),
        new Credential(in.text("plugin"), in.text("verifier")),
        in.flag("requiresTls"),
        in.flag("locked"),
        grants);
  }

  /** Whoever had all the privileges of an earlier release has all of this one's. */
  private static Set<Privilege> keepingAll(GrantTarget target, Set<Privilege> held) {
    Set<Privilege> more = target.all();
    more.retainAll(LATER_PRIVILEGES);
    more.addAll(held);
    return more.containsAll(target.all()) ? Set.copyOf(more) : held;
  }
}
