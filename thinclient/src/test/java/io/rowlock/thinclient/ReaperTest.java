package io.rowlock.thinclient;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.store.Change;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.PlainLayout;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.apache.ignite.client.ClientCache;
import org.junit.jupiter.api.Test;

class ReaperTest extends ThinFixture {
  @Test
  void aFailureThatComesAgainIsLoggedOnce() {
    ClientCache<Integer, Integer> cache = newCache();
    ObjectName name = new ObjectName("caches", cache.getName());
    TableDefinition table = (TableDefinition) server.database().catalog().require(name);
    TransactionManager transactions = server.database().transactions();
    // The earliest deadline is that of a row which does not exist.
    Change damage = new Change.Put(PlainLayout.deadlinesOf(table), new byte[] {0}, new byte[] {0});
    transactions.store().commitLog().submit(List.of(damage)).join();
    long rollbacks = transactions.counts().rollbacks();

    PrintStream standardError = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      cache
          .withExpirePolicy(new CreatedExpiryPolicy(new Duration(TimeUnit.MILLISECONDS, 1)))
          .put(1, 1);
      // The third round shows that the second has been dealt with.
      eventually(() -> assertThat(transactions.counts().rollbacks()).isGreaterThan(rollbacks + 2));
    } finally {
      System.setErr(standardError);
    }

    assertThat(log.toString(UTF_8)).containsOnlyOnce("of table " + name + " cannot be deleted");
  }
}
