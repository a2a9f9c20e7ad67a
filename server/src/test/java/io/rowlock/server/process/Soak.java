package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.mysql.cj.jdbc.JdbcConnection;
import com.mysql.cj.protocol.x.XProtocolError;
import com.mysql.cj.xdevapi.Row;
import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SqlResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.client.IgniteClient;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Transfers, claims, DDL, backups, greedy queries and killed clients, all at once on a small heap.
 * The seed fixes what each client does, though not how they interleave. Run by the profile soak.
 */
class Soak {
  private static final long SEED = Long.getLong("rowlock.soakSeed", 1);
  private static final Duration LENGTH =
      Duration.ofSeconds(Long.getLong("rowlock.soakSeconds", 300));

  /** A small write that takes longer than this counts as a stop of all writes. */
  private static final Duration LONGEST_WRITE = Duration.ofSeconds(20);

  private static final int ACCOUNTS = 3000;
  private static final int SEATS = 3;

  /** A deadlock, a lock time-out, and a snapshot from before DDL. */
  private static final Set<Integer> CONFLICTS = Set.of(1213, 1205, 1412);

  /**
   * Those too, and the refusals of memory, size and time that a greedy statement has earned. A huge
   * array may also find no unbroken stretch of the heap, which is 1037.
   */
  private static final Set<Integer> REFUSALS =
      Set.of(1213, 1205, 1412, 1041, 1197, 1301, 3024, 1037);

  /** A large transaction may also find that a greedy one has taken the memory for all of them. */
  private static final Set<Integer> LARGE = Set.of(1213, 1205, 1412, 1197);

  private static final List<String> GREEDY =
      List.of(
          "SELECT JSON_LENGTH(JSON_ARRAYAGG(doc)) FROM readings",
          "SELECT JSON_LENGTH(JSON_OBJECTAGG(id, doc)) FROM readings",
          "SELECT LENGTH(GROUP_CONCAT(a.doc)) FROM readings a, digits b",
          "SELECT LENGTH(CONCAT(REPEAT('x', 30000000 + n), REPEAT('y', 30000000 + n))) FROM digits",
          "SELECT COUNT(*) FROM accounts a, accounts b, accounts c WHERE a.id + b.id + c.id < 0",
          "SELECT COUNT(*) FROM (SELECT DISTINCT CONCAT(id, doc) FROM readings ORDER BY 1) sorted",
          "SELECT COUNT(*) FROM performance_schema.data_locks",
          "INSERT INTO scratch (v) SELECT doc FROM readings, digits",
          "UPDATE readings SET doc = JSON_SET(doc, '$.seen', 1)");

  private static final List<String> DDL =
      List.of(
          "CREATE INDEX rich ON accounts (balance)",
          "ALTER TABLE jobs ADD COLUMN note INT DEFAULT 7",
          "CREATE TABLE copy AS SELECT id, doc FROM readings WHERE id < 2000",
          "DROP INDEX rich ON accounts",
          "ALTER TABLE jobs DROP COLUMN note",
          "DROP TABLE copy");

  private interface Round {
    void run(Session session, Random random) throws Exception;
  }

  private interface JdbcRound {
    void run(Connection connection, Random random) throws SQLException;
  }

  @TempDir Path folder;
  private ServerProcess server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<CompletableFuture<?>> clients = new ArrayList<>();
  private final Map<String, Long> outcomes = new ConcurrentHashMap<>();
  private final AtomicLong transfers = new AtomicLong();
  private final AtomicLong enqueued = new AtomicLong();
  private final Set<Long> claimed = ConcurrentHashMap.newKeySet();
  private int ddlDone;
  private volatile boolean stopping;

  @Test
  void noInvariantBreaksNoLockIsLeftAndWritesNeverStop() throws Exception {
    try (ServerProcess started =
        new ServerProcess(folder, Map.of("JDK_JAVA_OPTIONS", "-Xmx128m"))) {
      server = started;
      load();
      try (IgniteClient thin = server.thin()) {
        start("transfer", 3, CONFLICTS, this::transfer);
        start("thin transfer", 1, Set.of(), (session, random) -> transfer(thin, random));
        start("bulk update", 1, LARGE, Soak::touchEveryAccount);
        start("audit", 1, CONFLICTS, (session, random) -> audit(session));
        start("enqueue", 1, CONFLICTS, this::enqueue);
        start("claim", 3, CONFLICTS, this::claim);
        start("book", 2, CONFLICTS, Soak::book);
        start("ddl", 1, LARGE, this::changeSchema);
        start("backup", 1, Set.of(), (session, random) -> backUp());
        start("greedy", 3, REFUSALS, Soak::beGreedy);
        start("killed", 2, CONFLICTS, this::beKilled);
        start("heartbeat", 1, Set.of(), Soak::beat);
        startJdbc("jdbc transfer", "", this::transfer);
        startJdbc(
            "jdbc prepared transfer",
            "&useServerPrepStmts=true&useCompression=true",
            this::transfer);
        startJdbc("jdbc cursor", "&useCursorFetch=true&defaultFetchSize=100", Soak::auditOrAbandon);
        runToTheEnd();
      }
      try (Session session = connect()) {
        Awaitility.await("every lock to be freed")
            .atMost(Duration.ofSeconds(30))
            .until(
                () -> number(session, "SELECT COUNT(*) FROM performance_schema.data_locks") == 0);
        audit(session);
        assertThat(number(session, "SELECT SUM(moves) FROM accounts"))
            .isEqualTo(2 * transfers.get());
        assertThat(number(session, "SELECT COUNT(*) FROM jobs"))
            .isEqualTo(enqueued.get() - claimed.size());
        assertThat(number(session, "SELECT COUNT(*) FROM scratch")).isZero();
      }
      assertThat(server.errors().lines().filter(line -> line.contains("ERROR")))
          .as("errors, of which each 1037 logs one")
          .hasSize(outcomes.getOrDefault("greedy 1037", 0L).intValue());
      assertThat(server.terminate().status()).isZero();
    }
    assertThat(command("check", folder.resolve("data").toString())).contains("is sound");
    Path restored = folder.resolve("restored");
    command(
        "restore", folder.resolve("soak.backup").toString(), restored.resolve("data").toString());
    try (ServerProcess again = new ServerProcess(restored);
        Session session = again.x("/soak")) {
      audit(session);
    }
  }

  private void load() {
    String doc =
        IntStream.range(0, 50)
            .mapToObj(i -> "{\"t\": " + i + ", \"v\": \"ok\"}")
            .collect(Collectors.joining(", ", "{\"readings\": [", "]}"));
    String numbers =
        "(SELECT a.n + 10 * b.n + 100 * c.n + 1000 * d.n AS i FROM digits a, digits b, digits c, digits d) numbers";
    try (Session session = server.x("")) {
      run(
          session,
          "CREATE DATABASE soak",
          "USE soak",
          "CREATE TABLE digits (n INT PRIMARY KEY)",
          "INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
          "CREATE TABLE accounts (id BIGINT PRIMARY KEY, balance BIGINT, moves BIGINT, visits BIGINT)",
          "INSERT INTO accounts SELECT i, 0, 0, 0 FROM " + numbers + " WHERE i < " + ACCOUNTS,
          "CREATE TABLE jobs (id BIGINT AUTO_INCREMENT PRIMARY KEY, priority INT, KEY (priority))",
          "CREATE TABLE seats (id INT AUTO_INCREMENT PRIMARY KEY, room INT, taken INT, KEY (room))",
          "CREATE TABLE beats (id INT PRIMARY KEY, v TEXT)",
          "CREATE TABLE scratch (id INT AUTO_INCREMENT PRIMARY KEY, v JSON)",
          "CREATE TABLE readings (id INT PRIMARY KEY, doc JSON)");
      for (int from = 0; from < 20_000; from += 10_000) {
        run(session, "INSERT INTO readings SELECT i + " + from + ", '" + doc + "' FROM " + numbers);
      }
    }
  }

  /** Clients that repeat a round until the end. A round may fail only in the ways given. */
  private void start(String name, int count, Set<Integer> allowed, Round round) {
    for (int i = 0; i < count; i++) {
      Random random = new Random(SEED * 1000 + clients.size());
      clients.add(CompletableFuture.runAsync(() -> repeat(name, allowed, round, random), threads));
    }
  }

  private void repeat(String name, Set<Integer> allowed, Round round, Random random) {
    try (Session session = connect()) {
      while (!stopping) {
        try {
          round.run(session, random);
          outcomes.merge(name, 1L, Long::sum);
        } catch (XProtocolError refusal) {
          assertThat(refusal.getErrorCode()).as(name + ": " + refusal.getMessage()).isIn(allowed);
          outcomes.merge(name + " " + refusal.getErrorCode(), 1L, Long::sum);
          session.rollback();
        }
      }
    } catch (Exception failure) {
      throw new AssertionError(name + " failed with seed " + SEED, failure);
    }
  }

  /** Such a client keeps its connection for some rounds, with autocommit off. */
  private void startJdbc(String name, String options, JdbcRound round) {
    start(
        name,
        1,
        Set.of(),
        (session, random) -> {
          try (Connection connection = server.jdbc("soak?sslMode=DISABLED" + options)) {
            connection.setAutoCommit(false);
            for (int i = 0; i < 20 && !stopping; i++) {
              try {
                round.run(connection, random);
              } catch (SQLException refusal) {
                assertThat(refusal.getErrorCode()).as(name + ": " + refusal).isIn(CONFLICTS);
                outcomes.merge(name + " " + refusal.getErrorCode(), 1L, Long::sum);
                connection.rollback();
              }
            }
          }
        });
  }

  private void runToTheEnd() throws IOException {
    CompletableFuture<?>[] all = clients.toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.anyOf(all)
          .completeOnTimeout(true, LENGTH.toSeconds(), TimeUnit.SECONDS)
          .join();
      stopping = true;
      CompletableFuture.allOf(all).orTimeout(3, TimeUnit.MINUTES).join();
    } finally {
      stopping = true;
      threads.shutdown();
      System.out.println("Seed " + SEED + ": " + new TreeMap<>(outcomes));
      server
          .errors()
          .lines()
          .dropWhile(line -> !line.contains("ERROR"))
          .limit(40)
          .forEach(System.out::println);
    }
    assertThat(outcomes)
        .containsKeys(
            "transfer",
            "thin transfer",
            "jdbc transfer",
            "jdbc prepared transfer",
            "jdbc cursor",
            "bulk update",
            "claim",
            "ddl",
            "backup",
            "killed",
            "greedy 1041");
  }

  private void transfer(Session session, Random random) {
    String update = "UPDATE accounts SET balance = balance + %d, moves = moves + 1 WHERE id = %d";
    run(
        session,
        "BEGIN",
        update.formatted(-5, anyAccount(random)),
        update.formatted(5, anyAccount(random)),
        "COMMIT");
    transfers.incrementAndGet();
  }

  private void transfer(IgniteClient thin, Random random) {
    ClientCache<Long, BinaryObject> accounts = thin.cache("soak.accounts").withKeepBinary();
    try (ClientTransaction transaction = thin.transactions().txStart()) {
      for (long amount : new long[] {-3, 3}) {
        long id = anyAccount(random);
        BinaryObject account = accounts.get(id);
        accounts.put(
            id,
            account.toBuilder()
                .setField("balance", account.<Long>field("balance") + amount)
                .setField("moves", account.<Long>field("moves") + 1)
                .build());
      }
      transaction.commit();
      transfers.incrementAndGet();
    } catch (ClientException refusal) {
      assertThat(refusal).hasMessageContaining("eadlock");
    }
  }

  private void transfer(Connection connection, Random random) throws SQLException {
    try (PreparedStatement update =
        connection.prepareStatement(
            "UPDATE accounts SET balance = balance + ?, moves = moves + 1 WHERE id = ?")) {
      for (int amount : new int[] {-7, 7}) {
        update.setInt(1, amount);
        update.setLong(2, anyAccount(random));
        update.executeUpdate();
      }
    }
    connection.commit();
    transfers.incrementAndGet();
  }

  /** A cursor's rows add up whatever commits meanwhile. One that is left open ends with a reset. */
  private static void auditOrAbandon(Connection connection, Random random) throws SQLException {
    ResultSet balances = connection.prepareStatement("SELECT balance FROM accounts").executeQuery();
    connection.rollback();
    if (random.nextBoolean()) {
      long sum = 0;
      while (balances.next()) {
        sum += balances.getLong(1);
      }
      assertThat(sum).isZero();
    } else {
      connection.unwrap(JdbcConnection.class).resetServerState();
      connection.setAutoCommit(false);
    }
  }

  /** Half of the time one of a few, so that clients meet. */
  private static long anyAccount(Random random) {
    return random.nextBoolean() ? 500L * random.nextInt(6) : random.nextInt(ACCOUNTS);
  }

  private static void touchEveryAccount(Session session, Random random) {
    String level = random.nextBoolean() ? "READ COMMITTED" : "REPEATABLE READ";
    run(
        session,
        "SET SESSION TRANSACTION ISOLATION LEVEL " + level,
        "DO SLEEP(0.5)",
        "UPDATE accounts SET visits = visits + 1");
  }

  private static void audit(Session session) {
    assertThat(number(session, "SELECT SUM(balance) FROM accounts")).isZero();
    assertThat(number(session, "SELECT COUNT(DISTINCT visits) FROM accounts")).isEqualTo(1);
    assertThat(
            rows(
                session,
                "SELECT room FROM seats WHERE taken GROUP BY room HAVING COUNT(*) > " + SEATS))
        .isEmpty();
    run(session, "DO SLEEP(0.1)");
  }

  private void enqueue(Session session, Random random) {
    run(session, "INSERT INTO jobs (priority) VALUES (" + random.nextInt(10) + ")");
    enqueued.incrementAndGet();
  }

  private void claim(Session session, Random random) {
    run(session, "BEGIN");
    List<Row> jobs =
        rows(
            session,
            "SELECT id FROM jobs ORDER BY priority LIMIT 1 FOR UPDATE"
                + (random.nextInt(4) == 0 ? "" : " SKIP LOCKED"));
    jobs.forEach(job -> run(session, "DELETE FROM jobs WHERE id = " + job.getLong(0)));
    run(session, "COMMIT");
    jobs.forEach(job -> assertThat(claimed.add(job.getLong(0))).as("claimed once").isTrue());
  }

  /** Nothing but the guard keeps a room from being overbooked. */
  private static void book(Session session, Random random) {
    String room = "room = " + random.nextInt(3);
    run(session, "BEGIN");
    long taken =
        number(session, "SELECT COUNT(*) FROM seats WHERE taken AND " + room + " FOR SHARE");
    assertThat(taken).isLessThanOrEqualTo(SEATS);
    if (taken == SEATS) {
      run(session, "UPDATE seats SET taken = 0 WHERE taken AND " + room + " LIMIT 2");
    } else if (session
            .sql("UPDATE seats SET taken = 1 WHERE NOT taken AND " + room + " LIMIT 1")
            .execute()
            .getAffectedItemsCount()
        == 0) {
      run(session, "INSERT INTO seats SET taken = 1, " + room);
    }
    run(session, "COMMIT");
  }

  private void changeSchema(Session session, Random random) {
    run(session, "DO SLEEP(" + random.nextDouble() + ")", DDL.get(ddlDone % DDL.size()));
    ddlDone++;
  }

  private void backUp() throws IOException, InterruptedException {
    Path backup = folder.resolve("soak.backup");
    Files.deleteIfExists(backup);
    assertThat(command("backup", backup.toString(), "--port=" + server.xPort()))
        .contains("verified");
  }

  private static void beGreedy(Session session, Random random) {
    run(
        session,
        "SET max_execution_time = 3000, group_concat_max_len = 1000000000",
        "BEGIN",
        GREEDY.get(random.nextInt(GREEDY.size())),
        "ROLLBACK");
  }

  /** It dies with locks of each kind, while it runs a statement or waits in one. */
  private void beKilled(Session killer, Random random) {
    Session victim = connect();
    try {
      long id = number(victim, "SELECT CONNECTION_ID()");
      run(
          victim,
          "DO GET_LOCK('soak', 1)",
          "BEGIN",
          "UPDATE accounts SET balance = balance + 1 WHERE id = " + anyAccount(random));
      String last = random.nextBoolean() ? "UPDATE accounts SET balance = 1" : "DELETE FROM jobs";
      CompletableFuture<SqlResult> running = victim.sql(last).executeAsync();
      run(killer, "DO SLEEP(" + random.nextDouble() / 20 + ")", "KILL " + id, "DO SLEEP(0.3)");
      running.cancel(false);
    } finally {
      // Closing a killed session fails, after it has freed its socket.
      var unused = catchThrowable(victim::close);
    }
  }

  private static void beat(Session session, Random random) {
    long start = System.nanoTime();
    run(session, "REPLACE INTO beats VALUES (" + random.nextInt(5000) + ", REPEAT('y', 3000))");
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(LONGEST_WRITE);
  }

  private Session connect() {
    return server.x("/soak?sslMode=DISABLED");
  }

  private String command(String... arguments) throws IOException, InterruptedException {
    ServerProcess.Ending ending = ServerProcess.run(folder, arguments);
    assertThat(ending.status()).as(ending.errors()).isZero();
    return ending.output();
  }

  private static void run(Session session, String... statements) {
    for (String statement : statements) {
      rows(session, statement);
    }
  }

  private static List<Row> rows(Session session, String statement) {
    SqlResult result = session.sql(statement).execute();
    return result.hasData() ? result.fetchAll() : List.of();
  }

  private static long number(Session session, String query) {
    return rows(session, query).get(0).getLong(0);
  }
}
