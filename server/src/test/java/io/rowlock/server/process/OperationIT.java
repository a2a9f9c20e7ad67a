package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.client.IgniteClient;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's first day, with nothing but the jar: import, query, back up, restore and check. */
class OperationIT {
  private static final int ACCOUNTS = 2000;
  private static final long BALANCE = 100;

  @TempDir Path folder;

  private final AtomicLong transfers = new AtomicLong();
  private volatile boolean stopping;

  @Test
  void moneyIsConservedFromImportThroughABackupUnderLoadToARestoredServer() throws Exception {
    Path csv = folder.resolve("accounts.csv");
    Files.writeString(
        csv,
        IntStream.range(0, ACCOUNTS)
            .mapToObj(id -> id + ";Zoë " + id + ";" + BALANCE + ";0;" + "x".repeat(250) + "\r\n")
            .collect(Collectors.joining("", "\uFEFFid;owner;balance;moves;note\r\n", "")));
    String backup = folder.resolve("bank.backup").toString();
    long before;
    try (ServerProcess server = new ServerProcess(folder);
        IgniteClient thin = server.thin()) {
      String port = "--port=" + server.xPort();
      assertThat(run("import", csv.toString(), "bank.accounts", "--primary-key=id", port))
          .contains("Stored 2,000 rows");
      assertThat(
              run(
                  "sql",
                  port,
                  "-e",
                  "CREATE INDEX rich ON bank.accounts (balance); SELECT owner FROM bank.accounts WHERE id = 7"))
          .contains("| Zoë 7 |");
      assertThat(accounts(thin).get(7L).<String>field("owner")).isEqualTo("Zoë 7");
      Session x = server.x("");
      assertThat(number(x, "SUM(balance)")).isEqualTo(ACCOUNTS * BALANCE);

      ExecutorService writers = Executors.newFixedThreadPool(2);
      List<Future<?>> load =
          List.of(
              writers.submit(() -> transfer(1, (from, to) -> transferInSql(x, from, to))),
              writers.submit(() -> transfer(2, (from, to) -> transferInCache(thin, from, to))));
      try {
        Awaitility.await().atMost(Duration.ofSeconds(30)).until(() -> transfers.get() > 50);
        before = transfers.get();
        assertThat(run("backup", backup, port)).contains("verified");
      } finally {
        stopping = true;
        writers.shutdown();
      }
      for (Future<?> writer : load) {
        writer.get();
      }
      x.close();
      assertThat(ServerProcess.run(folder, "check", folder.resolve("data").toString()).errors())
          .contains("locked");
    }
    Map<Path, ByteBuffer> killed = contentOf(folder.resolve("data"));
    assertThat(run("check", folder.resolve("data").toString())).contains("is sound");
    assertThat(contentOf(folder.resolve("data"))).isEqualTo(killed);

    Path elsewhere = folder.resolve("elsewhere");
    run("restore", backup, elsewhere.resolve("data").toString());
    assertThat(run("check", elsewhere.resolve("data").toString()))
        .contains("is sound", "2,000 rows");
    try (ServerProcess restored = new ServerProcess(elsewhere)) {
      Session x = restored.x("?sslMode=DISABLED");
      assertThat(number(x, "SUM(balance)")).isEqualTo(ACCOUNTS * BALANCE);
      assertThat(number(x, "SUM(moves)")).isEven().isBetween(2 * before, 2 * transfers.get());
      x.close();
    }
  }

  /** The lower id is locked first, so the writers never deadlock. */
  private void transfer(long seed, BiConsumer<Long, Long> client) {
    Random random = new Random(seed);
    while (!stopping) {
      client.accept(random.nextLong(ACCOUNTS / 2), random.nextLong(ACCOUNTS / 2, ACCOUNTS));
      transfers.incrementAndGet();
    }
  }

  private static void transferInSql(Session x, long from, long to) {
    String update =
        "UPDATE bank.accounts SET balance = balance + ?, moves = moves + 1 WHERE id = ?";
    x.startTransaction();
    x.sql(update).bind(-1, from).execute();
    x.sql(update).bind(1, to).execute();
    x.commit();
  }

  private static void transferInCache(IgniteClient thin, long from, long to) {
    try (ClientTransaction transaction = thin.transactions().txStart()) {
      add(accounts(thin), from, 3);
      add(accounts(thin), to, -3);
      transaction.commit();
    }
  }

  private static void add(ClientCache<Long, BinaryObject> accounts, long id, long amount) {
    BinaryObject account = accounts.get(id);
    accounts.put(
        id,
        account.toBuilder()
            .setField("balance", account.<Long>field("balance") + amount)
            .setField("moves", account.<Long>field("moves") + 1)
            .build());
  }

  private static ClientCache<Long, BinaryObject> accounts(IgniteClient thin) {
    return thin.cache("bank.accounts").withKeepBinary();
  }

  private static long number(Session x, String expression) {
    return x.sql("SELECT " + expression + " FROM bank.accounts").execute().fetchOne().getLong(0);
  }

  private String run(String... arguments) throws IOException, InterruptedException {
    ServerProcess.Ending ending = ServerProcess.run(folder, arguments);
    assertThat(ending.status()).as(ending.errors()).isZero();
    return ending.output();
  }

  private static Map<Path, ByteBuffer> contentOf(Path data) throws IOException {
    Map<Path, ByteBuffer> content = new HashMap<>();
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        content.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return content;
  }
}
