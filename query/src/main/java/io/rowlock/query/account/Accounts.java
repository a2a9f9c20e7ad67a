package io.rowlock.query.account;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.CommitFollower;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.Collation;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Every account, and logging in. It follows the commits to their tree. Thread-safe. */
public final class Accounts implements CommitFollower {
  /** The account of a new data folder. While it has no password, only this host may use it. */
  public static final AccountName ROOT = new AccountName("root", "%");

  /** Hosts without wildcards first, then the longer patterns. */
  private static final Comparator<Account> MOST_SPECIFIC =
      Comparator.comparing((Account account) -> account.name().host().contains("%"))
          .thenComparing(account -> -account.name().host().length());

  /** A password as SHA256_MEMORY needs it, learnt from a login in clear. It is never stored. */
  private record Remembered(Credential credential, byte[] doubleSha256) {}

  private final Store store;
  private final Executor workers;
  private final GlobalVariables globals;
  private final Map<AccountName, Remembered> remembered = new ConcurrentHashMap<>();
  private volatile Map<AccountName, Account> accounts = Map.of();

  /** Set when a commit could not be taken in. Nobody may then be judged by the old accounts. */
  private volatile boolean stale;

  /**
   * @param rootPassword for a new store; empty for none
   */
  public Accounts(Store store, Executor workers, GlobalVariables globals, Password rootPassword) {
    this.store = store;
    this.workers = workers;
    this.globals = globals;
    if (store.lastCommit() == 0) {
      Account root =
          new Account(
              ROOT,
              Credential.of(Credential.DEFAULT_PLUGIN, rootPassword.clearText()),
              false,
              false,
              Map.of(GrantTarget.SERVER, EnumSet.allOf(Privilege.class)));
      store
          .commitLog()
          .submit(
              List.of(
                  new Change.Put(
                      SystemTrees.ACCOUNTS, AccountCodec.keyOf(ROOT), AccountCodec.encode(root))))
          .join();
    }
    store.follow(SystemTrees.ACCOUNTS, store.lastCommit(), this);
    reload();
  }

  public @Nullable Account find(AccountName name) {
    return current().get(name);
  }

  public Collection<Account> all() {
    return current().values();
  }

  /** Whether some account {@code root} has no password. */
  public boolean hasPasswordlessRoot() {
    return all().stream().anyMatch(Accounts::isPasswordlessRoot);
  }

  /** Somebody who acts as the account, for a view's or a procedure's definer. */
  public Principal actAs(AccountName name) {
    if (find(name) == null) {
      throw AccountError.NO_SUCH_DEFINER.error(name);
    }
    return new Principal(this, name, name.host());
  }

  /**
   * The account that a {@code DEFINER} clause means. A name that no account has stands for the one
   * that this user would get from that host, if any, so a dump's {@code root@localhost} finds
   * {@code root@%}.
   */
  public AccountName resolveDefiner(AccountName name) {
    Account account = find(name);
    if (account == null) {
      account = accountFor(name.user(), new Peer(name.host(), false, false));
    }
    return account == null ? name : account.name();
  }

  /** What the user's password is checked against from there, or null if no account admits it. */
  public @Nullable Credential credentialFor(String user, Peer peer) {
    Account account = accountFor(user, peer);
    return account == null ? null : account.credential();
  }

  /** Fails with 1045 as a rule. The future may complete on a worker. */
  public CompletableFuture<Principal> logIn(String user, Peer peer, Proof proof) {
    Account account = accountFor(user, peer);
    Supplier<Principal> check = () -> admit(account, user, peer, proof);
    return CompletableFuture.supplyAsync(
        check, proof instanceof Proof.Clear && proof.usesPassword() ? workers : Runnable::run);
  }

  /** FLUSH PRIVILEGES: SHA256_MEMORY works again for an account only after a login in clear. */
  public void forgetPasswords() {
    remembered.clear();
  }

  /** Completes, on any thread, once all that is committed now is in force. */
  public CompletableFuture<Void> whenCurrent() {
    return store.whenCommitted(store.lastCommit());
  }

  @Override
  public void committed(long commit, List<RowChange> changes) {
    reload();
  }

  @Override
  public synchronized void missed() {
    stale = true;
  }

  private @Nullable Account accountFor(String user, Peer peer) {
    return all().stream()
        .filter(each -> each.name().user().equals(user) && admits(each.name().host(), peer))
        .min(MOST_SPECIFIC)
        .orElse(null);
  }

  private Map<AccountName, Account> current() {
    if (stale) {
      reload();
    }
    return accounts;
  }

  private synchronized void reload() {
    Map<AccountName, Account> loaded = new LinkedHashMap<>();
    try (Snapshot snapshot = store.snapshot()) {
      Cursor rows = snapshot.scan(SystemTrees.ACCOUNTS, KeyRange.ALL, Direction.ASCENDING);
      while (rows.next()) {
        Account account = AccountCodec.decode(rows.row().value());
        loaded.put(account.name(), account);
      }
    }
    accounts = Collections.unmodifiableMap(loaded);
    stale = false;
    remembered.keySet().retainAll(loaded.keySet());
  }

  private Principal admit(@Nullable Account account, String user, Peer peer, Proof proof) {
    if (!peer.secure() && globals.settings().isOn(Variable.REQUIRE_SECURE_TRANSPORT)) {
      throw AccountError.INSECURE_TRANSPORT.error();
    }
    if (account == null
        || !verifies(account, proof)
        || (account.requiresTls() && !peer.secure())
        || (isPasswordlessRoot(account) && !peer.local())) {
      throw AccountError.LOGIN_DENIED.error(user, peer.host(), proof.usesPassword() ? "YES" : "NO");
    }
    if (account.locked()) {
      throw AccountError.LOCKED.error(user, peer.host());
    }
    return new Principal(this, account.name(), peer.host());
  }

  private boolean verifies(Account account, Proof proof) {
    Credential credential = account.credential();
    if (credential.isEmpty() || !proof.usesPassword()) {
      return credential.isEmpty() && !proof.usesPassword();
    }
    if (proof instanceof Proof.Sha1 scramble) {
      return credential.isAnsweredBy(scramble);
    }
    Remembered known = remembered.get(account.name());
    byte[] hash = known != null && known.credential.equals(credential) ? known.doubleSha256 : null;
    if (proof instanceof Proof.Sha256 scramble) {
      return hash != null && Hashes.answersSha256(scramble, hash);
    }
    String password = ((Proof.Clear) proof).password().clearText();
    byte[] offered = Hashes.doubleSha256(password);
    if (!MessageDigest.isEqual(hash, offered) && !credential.isFor(password)) {
      return false;
    }
    remembered.put(account.name(), new Remembered(credential, offered));
    return true;
  }

  private static boolean isPasswordlessRoot(Account account) {
    return account.name().user().equals(ROOT.user()) && account.credential().isEmpty();
  }

  private static boolean admits(String hostPattern, Peer peer) {
    LikePattern pattern = LikePattern.compile(hostPattern, '\\', Collation.UTF8MB4_0900_BIN);
    return pattern.matches(peer.address()) || pattern.matches(peer.host());
  }
}
