package io.rowlock.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import io.rowlock.server.monitor.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.ignite.client.IgniteClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The console's page in Chromium. The {@code browser} profile runs it. */
@Timeout(180)
class ConsoleInBrowser {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static Browser browser;

  private final Scene scene = new Scene(Duration.ZERO, Duration.ZERO);

  @BeforeAll
  static void startBrowser(@TempDir Path folder) throws Exception {
    browser = new Browser(folder);
  }

  @AfterAll
  static void stopBrowser() throws IOException {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void stop() throws Exception {
    try (scene) {
      browser.open("about:blank");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void showsWaitsAndDeadlocksAsTextAndEndsTheBlocker() throws Exception {
    scene.admin.sql("CREATE TABLE shop.`" + MARKUP + "` (id INT PRIMARY KEY)").execute();
    scene.deadlock(MARKUP);
    Session blocker = scene.holding("a");
    Future<?> waiter = scene.waiting(1, scene.thinWriter(MARKUP, "a"));

    open("");
    for (String place :
        List.of("#waits .node", "#transactions td", "#deadlocks li", "#tables td")) {
      browser.awaitText(place, MARKUP);
    }
    assertThat(browser.texts("main img")).isEmpty();
    assertThat(browser.texts("#waits .state"))
        .containsExactly("holds others up", "waits for row a of shop.jobs");
    assertThat(browser.texts("#waits .edge")).hasSize(1);
    assertThat(browser.texts("#connections .badge")).contains("X", "thin");

    browser.click("#transactions tr:first-child button");
    browser.click("#keep");
    browser.click("#transactions tr:first-child button");
    assertThat(waiter).isNotDone();
    browser.click("#end");
    waiter.get();
    browser.awaitText("#outcome", "has been rolled back");
    browser.awaitText("#waits", "Nobody is waiting");
    assertThatThrownBy(blocker::commit).hasMessageContaining("an administrator ended it");

    var unused = scene.start(writerOn(scene.thin()));
    browser.awaitText("#latency b", "s");
  }

  @Test
  void anAccountLogsInAndIsShownItsOwnPart() throws Exception {
    scene.admin.sql("CREATE USER clerk IDENTIFIED BY 'pw'").execute();
    scene.admin.sql("GRANT SELECT ON shop.jobs TO clerk").execute();
    scene.admin.sql("ALTER USER root IDENTIFIED BY 'secret'").execute();
    open("clerk:pw@");
    browser.awaitText("#about", "seen as clerk");
    browser.awaitText("#tables td", "shop.jobs");
    assertThat(browser.texts("#transactions"))
        .containsExactly("Seeing this needs the PROCESS privilege.");
  }

  /** {@code -Dscreenshot} makes the manual's picture anew, after a minute of load. */
  @Test
  @EnabledIfSystemProperty(named = "screenshot", matches = ".*")
  void takesTheManualsPicture() throws Exception {
    scene
        .admin
        .sql("CREATE TABLE shop.ledger (id INT AUTO_INCREMENT PRIMARY KEY, note VARCHAR(99))")
        .execute();
    var unused = scene.start(writerOn(scene.thin()));
    scene.admin.sql("INSERT INTO shop.ledger (note) VALUES ('opening balance')").execute();
    IntStream.range(0, 14)
        .forEach(
            i ->
                scene
                    .admin
                    .sql("INSERT INTO shop.ledger (note) SELECT note FROM shop.ledger")
                    .execute());
    scene.admin.sql("SET GLOBAL innodb_lock_wait_timeout = 600").execute();
    scene.deadlock("restock");
    open("");
    scene.holding("a");
    unused = scene.waiting(1, scene.thinWriter("nightly-invoices", "b", "a"));
    unused = scene.waiting(2, scene.thinWriter("refund", "a"));
    unused =
        scene.waiting(3, () -> scene.x().sql("DELETE FROM shop.jobs WHERE _id = 'b'").execute());

    browser.awaitText("#transactions td", "1 min");
    Files.write(Path.of("../docs/console.png"), browser.screenshot());
  }

  private void open(String credentials) throws Exception {
    browser.open("http://" + credentials + "127.0.0.1:" + scene.server.httpPort() + "/");
  }

  /** It writes until the scene closes the client. */
  private static Runnable writerOn(IgniteClient client) {
    var carts = client.<Integer, String>getOrCreateCache("carts");
    return () -> {
      for (int i = 0; !Thread.currentThread().isInterrupted(); i++) {
        carts.put(i % 5000, carts.containsKey(i % 5000) ? "paid" : "open");
      }
    };
  }
}
