package io.rowlock.bench.scale;

import com.google.errorprone.annotations.FormatMethod;
import com.mysql.cj.xdevapi.Session;
import io.rowlock.bench.client.DevApiClient;
import io.rowlock.bench.system.Contender;
import io.rowlock.bench.system.Launchers;
import io.rowlock.bench.system.Scratch;
import io.rowlock.bench.system.ServerProcess;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Loads, reads, kills and restarts a server with {@code -Xmx256m}, through SQL over Connector/J.
 */
public record ScaleRun(Path parent, int rows, int jobs, PrintWriter out) {
  private static final int ROW_BYTES = 200;
  private static final int ROWS_PER_INSERT = 1000;
  private static final int BACKLOG = 10_000;
  private static final int JOBS_PER_CLAIM = 10;
  private static final int RANDOM_READS = 50_000;
  private static final int RESTARTS = 3;

  /** With the eight bytes of the id, a row has {@link #ROW_BYTES}. */
  private static final String BODY = "x".repeat(ROW_BYTES - Long.BYTES);

  public void run() throws Exception {
    double[] starts = new double[RESTARTS];
    for (int i = 0; i < starts.length; i++) {
      try (Scratch scratch = Scratch.in(parent)) {
        starts[i] = secondsToStart(scratch);
      }
    }
    say("Start on an empty folder: %.2f s", median(starts));
    double small = loadAndRestart(rows / 10, false);
    double large = loadAndRestart(rows, true);
    say("Restart on all the rows, over that on a tenth: %.2f", large / small);
    queue();
  }

  private double loadAndRestart(int count, boolean report) throws Exception {
    try (Scratch scratch = Scratch.in(parent)) {
      double[] tenths = new double[10];
      double[] restarts = new double[RESTARTS];
      try (ServerProcess server = start(scratch)) {
        Session session = createTable(server, "t (id BIGINT PRIMARY KEY, body VARCHAR(200))");
        for (int tenth = 0; tenth < tenths.length; tenth++) {
          tenths[tenth] = insert(session, tenth * (count / 10), count / 10);
        }
      }
      for (int i = 0; i < restarts.length; i++) {
        // Each restart follows a kill in the middle of a load, so that it has a tail to replay.
        long begin = System.nanoTime();
        try (ServerProcess server = start(scratch)) {
          restarts[i] = secondsSince(begin);
          insert(DevApiClient.connect(server.address()), count + i * (rows / 100), rows / 100);
        }
      }
      say("%,d rows: restart after kill -9 in %.2f s", count, median(restarts));
      if (report) {
        say(
            "%,d rows: loaded in %.0f s; the last tenth at %.2f of the second's rate",
            count, DoubleStream.of(tenths).sum(), tenths[1] / tenths[9]);
        read(scratch, count + RESTARTS * (rows / 100));
      }
      return median(restarts);
    }
  }

  private void read(Scratch scratch, int count) throws Exception {
    try (ServerProcess server = start(scratch)) {
      try (Session session = DevApiClient.connect(server.address())) {
        long begin = System.nanoTime();
        require(
            session.sql("SELECT SUM(LENGTH(body)) FROM scale.t").execute().fetchOne().getLong(0)
                == (long) count * BODY.length(),
            "the scan has lost rows");
        say("Scan of every row: %.1f s", secondsSince(begin));
        SplittableRandom random = new SplittableRandom(1);
        begin = System.nanoTime();
        for (int i = 0; i < RANDOM_READS; i++) {
          require(
              session
                  .sql("SELECT body FROM scale.t WHERE id = ?")
                  .bind(random.nextInt(count))
                  .execute()
                  .fetchOne()
                  .getString(0)
                  .equals(BODY),
              "a row is wrong");
        }
        say("Random reads on one connection: %,.0f a second", RANDOM_READS / secondsSince(begin));
      }
      server.stop();
    }
    double data = (double) count * ROW_BYTES;
    say(
        "Folder after a checkpoint: %.2f GB for %.2f GB of rows, or %.2f times",
        (double) scratch.sizeBytes() / 1e9, data / 1e9, (double) scratch.sizeBytes() / data);
  }

  private void queue() throws Exception {
    try (Scratch scratch = Scratch.in(parent);
        ServerProcess server = start(scratch);
        Session worker =
            createTable(server, "jobs (id BIGINT AUTO_INCREMENT PRIMARY KEY, body VARCHAR(200))");
        Session reader = DevApiClient.connect(server.address())) {
      String enqueue =
          "INSERT INTO scale.jobs (body) VALUES "
              + String.join(", ", Collections.nCopies(JOBS_PER_CLAIM, "('" + BODY + "')"));
      String claim =
          "DELETE FROM scale.jobs WHERE id IN (SELECT id FROM scale.jobs ORDER BY id LIMIT "
              + JOBS_PER_CLAIM
              + " FOR UPDATE SKIP LOCKED)";
      IntStream.range(0, BACKLOG / JOBS_PER_CLAIM).forEach(i -> worker.sql(enqueue).execute());
      LongSupplier sumOfIds =
          () ->
              reader
                  .sql("SELECT SUM(id) FROM scale.jobs WHERE body = ?")
                  .bind(BODY)
                  .execute()
                  .fetchOne()
                  .getLong(0);
      reader.startTransaction();
      long pinned = sumOfIds.getAsLong();
      double[] tenths = new double[10];
      long largest = 0;
      for (int tenth = 0; tenth < tenths.length; tenth++) {
        long begin = System.nanoTime();
        for (int done = 0; done < jobs / 10; done += JOBS_PER_CLAIM) {
          worker.sql(enqueue).execute();
          require(
              worker.sql(claim).execute().getAffectedItemsCount() == JOBS_PER_CLAIM,
              "a claim found too few jobs");
          largest = done % 1000 == 0 ? Math.max(largest, scratch.sizeBytes()) : largest;
        }
        tenths[tenth] = secondsSince(begin);
      }
      require(sumOfIds.getAsLong() == pinned, "the old snapshot has lost its rows");
      say(
          "%,d jobs under an old snapshot, which still reads its rows: %.0f s; the last tenth at %.2f of the second's rate; folder at most %,d MB",
          jobs, DoubleStream.of(tenths).sum(), tenths[1] / tenths[9], largest / 1_000_000);
    }
  }

  private static Session createTable(ServerProcess server, String definition) {
    Session session = DevApiClient.connect(server.address());
    session.createSchema("scale");
    session.sql("CREATE TABLE scale." + definition).execute();
    return session;
  }

  private static double insert(Session session, int from, int count) {
    long begin = System.nanoTime();
    for (int first = from; first < from + count; first += ROWS_PER_INSERT) {
      session
          .sql(
              IntStream.range(first, Math.min(first + ROWS_PER_INSERT, from + count))
                  .mapToObj(id -> "(" + id + ", '" + BODY + "')")
                  .collect(Collectors.joining(", ", "INSERT INTO scale.t VALUES ", "")))
          .execute();
    }
    return secondsSince(begin);
  }

  private static double secondsToStart(Scratch scratch) throws Exception {
    long begin = System.nanoTime();
    ServerProcess server = start(scratch);
    double seconds = secondsSince(begin);
    server.close();
    return seconds;
  }

  /** It returns once a client has logged in. */
  private static ServerProcess start(Scratch scratch) throws Exception {
    return Launchers.rowlock(scratch.folder(), Contender.ROWLOCK_X, List.of("-Xmx256m"));
  }

  private static double median(double[] values) {
    return DoubleStream.of(values).sorted().toArray()[values.length / 2];
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  @FormatMethod
  private void say(String format, Object... figures) {
    out.println(String.format(Locale.ROOT, format, figures));
  }
}
