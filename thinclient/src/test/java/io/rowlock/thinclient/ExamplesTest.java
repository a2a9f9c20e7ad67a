package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.ClientTransaction;
import org.junit.jupiter.api.Test;

/** The examples of docs/thin-protocol.md. */
class ExamplesTest extends ThinFixture {
  @Test
  void thePageShowsThisCode() throws IOException {
    assertRunsExamplesOf("thin-protocol.md");
  }

  @Test
  void aTransfer() {
    ClientCache<String, Integer> accounts =
        client.getOrCreateCache(
            new ClientCacheConfiguration()
                .setName("accounts")
                .setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL));
    accounts.putAll(Map.of("ann", 100, "bob", 0));
    try (ClientTransaction tx = client.transactions().txStart()) {
      accounts.put("ann", accounts.get("ann") - 30);
      accounts.put("bob", accounts.get("bob") + 30);
      tx.commit();
    }
    assertThat(accounts.getAll(Set.of("ann", "bob"))).isEqualTo(Map.of("ann", 70, "bob", 30));
  }

  @Test
  void aQueue() {
    sql("CREATE TABLE jobs (id INT PRIMARY KEY, task VARCHAR)");
    sql("INSERT INTO jobs VALUES (1, 'wash'), (2, 'dry')");
    try (ClientTransaction tx = client.transactions().txStart()) {
      String claim = "SELECT id, task FROM jobs ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED";
      for (List<?> job : client.query(new SqlFieldsQuery(claim)).getAll()) {
        client
            .query(new SqlFieldsQuery("DELETE FROM jobs WHERE id = ?").setArgs(job.get(0)))
            .getAll();
      }
      tx.commit();
    }
    assertThat(rows("SELECT task FROM jobs")).isEqualTo("dry");
  }
}
