package io.rowlock.bench.client;

import static java.util.Objects.requireNonNull;

import com.mysql.cj.xdevapi.Collection;
import com.mysql.cj.xdevapi.DbDoc;
import com.mysql.cj.xdevapi.FindStatement;
import com.mysql.cj.xdevapi.JsonNumber;
import com.mysql.cj.xdevapi.JsonString;
import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import com.mysql.cj.xdevapi.Statement;
import io.rowlock.query.account.Account;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.stream.IntStream;

/** Documents, through Connector/J's X DevAPI. Each statement is built anew, as most programs do. */
public final class DevApiClient implements QueueClient {
  private final Session session;
  private final Collection accounts;
  private final Collection jobs;

  public DevApiClient(InetSocketAddress address) {
    session = connect(address);
    session.sql("SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED").execute();
    accounts = session.getSchema(SCHEMA).getCollection("accounts");
    jobs = session.getSchema(SCHEMA).getCollection("jobs");
  }

  /** Logs in over TLS. MySQL takes a login without TLS only after one such. */
  public static Session connectSecurely(InetSocketAddress address) {
    return new SessionFactory()
        .getSession("mysqlx://root@" + address.getHostString() + ":" + address.getPort());
  }

  /** As root, without TLS or compression, like the other clients. */
  public static Session connect(InetSocketAddress address) {
    return new SessionFactory()
        .getSession(
            "mysqlx://root@"
                + address.getHostString()
                + ":"
                + address.getPort()
                + "?xdevapi.ssl-mode=DISABLED&xdevapi.compression=DISABLED");
  }

  @Override
  public void createTables() {
    session.sql("DROP DATABASE IF EXISTS " + SCHEMA).execute();
    session.createSchema(SCHEMA).createCollection("accounts");
    session.getSchema(SCHEMA).createCollection("jobs");
  }

  @Override
  public void addAccounts(int from, int until) {
    accounts
        .add(
            IntStream.range(from, until)
                .mapToObj(
                    id ->
                        "{\"_id\": \""
                            + id
                            + "\", \"balance\": 0, \"stamp\": 0, \"filler\": \""
                            + FILLER
                            + "\"}")
                .toArray(String[]::new))
        .execute();
  }

  @Override
  public Account read(int id) {
    return accountIn(find(id).execute().fetchOne());
  }

  @Override
  public void write(int id, long stamp) {
    set(id, "stamp", stamp);
  }

  @Override
  public void transfer(int low, int high) {
    session.startTransaction();
    Account from = accountIn(find(low).lockExclusive().execute().fetchOne());
    Account to = accountIn(find(high).lockExclusive().execute().fetchOne());
    set(low, "balance", from.balance() - 1);
    set(high, "balance", to.balance() + 1);
    session.commit();
  }

  @Override
  public long totalBalance(int count) {
    return session
        .sql("SELECT SUM(CAST(doc->'$.balance' AS SIGNED)) FROM " + SCHEMA + ".accounts")
        .execute()
        .fetchOne()
        .getLong(0);
  }

  @Override
  public void enqueue(int count) {
    jobs.add(Collections.nCopies(count, "{\"filler\": \"" + FILLER + "\"}").toArray(String[]::new))
        .execute();
  }

  /** Generated ids rise, and a find with no sort goes by them on both servers. */
  @Override
  public boolean claim() {
    session.startTransaction();
    DbDoc job =
        jobs.find()
            .limit(1)
            .lockExclusive(Statement.LockContention.SKIP_LOCKED)
            .execute()
            .fetchOne();
    boolean claimed =
        job != null
            && jobs.removeOne(((JsonString) requireNonNull(job.get("_id"))).getString())
                    .getAffectedItemsCount()
                == 1;
    session.commit();
    return claimed;
  }

  @Override
  public long countJobs() {
    return jobs.count();
  }

  @Override
  public void pinSnapshot() {
    session.sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ").execute();
    session.startTransaction();
  }

  @Override
  public void close() {
    session.close();
  }

  private FindStatement find(int id) {
    return accounts.find("_id = :id").bind("id", Integer.toString(id));
  }

  private void set(int id, String member, long value) {
    accounts
        .modify("_id = :id")
        .bind("id", Integer.toString(id))
        .set("$." + member, value)
        .execute();
  }

  private static Account accountIn(DbDoc document) {
    return new Account(number(document, "balance"), number(document, "stamp"));
  }

  private static long number(DbDoc document, String member) {
    return ((JsonNumber) requireNonNull(document.get(member))).getBigDecimal().longValue();
  }
}
