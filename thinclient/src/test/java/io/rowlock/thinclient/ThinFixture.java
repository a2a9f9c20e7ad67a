package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.frontend.LoopbackServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.query.ContinuousQuery;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;

/** One server for a class of tests, and the clients, threads and caches of each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(120)
public abstract class ThinFixture {
  protected LoopbackServer server;
  protected IgniteClient client;

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private int names;

  /** A thread of its own, since the Java client binds a transaction to its thread. */
  protected static final class Actor implements AutoCloseable {
    private final ExecutorService thread = Executors.newSingleThreadExecutor();

    public <T> CompletableFuture<T> start(Supplier<T> work) {
      return CompletableFuture.supplyAsync(work, thread);
    }

    public CompletableFuture<Void> begin(Runnable work) {
      return CompletableFuture.runAsync(work, thread);
    }

    public <T> T call(Supplier<T> work) {
      return start(work).join();
    }

    public void run(Runnable work) {
      begin(work).join();
    }

    @Override
    public void close() {
      thread.shutdown();
    }
  }

  @BeforeAll
  void startServer() {
    server = newServer();
  }

  protected LoopbackServer newServer() {
    return LoopbackServer.start(ThinFrontend::new);
  }

  @AfterAll
  void stopServer() {
    server.close();
  }

  @BeforeEach
  void connectFirstClient() {
    client = connect();
  }

  /** Whatever a test leaves open, its connections must take their locks with them. */
  @AfterEach
  void disconnect() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
    server.awaitNoLocks();
  }

  protected final void restart() throws Exception {
    disconnect();
    server.restart();
    client = connect();
  }

  protected final ClientConfiguration configuration() {
    return new ClientConfiguration().setAddresses(server.thinAddress());
  }

  protected final IgniteClient connect() {
    return connect(configuration());
  }

  protected final IgniteClient connect(ClientConfiguration configuration) {
    return closeLater(Ignition.startClient(configuration));
  }

  protected final Actor actor() {
    return closeLater(new Actor());
  }

  protected final <T extends AutoCloseable> T closeLater(T resource) {
    open.push(resource);
    return resource;
  }

  /** A socket that has not sent its hello. */
  final RawClient socket() {
    return closeLater(new RawClient(server.thinPort()));
  }

  final RawClient raw() {
    return socket().connect();
  }

  /** For a test that takes the server's memory, as another connection would. */
  final MemoryAccount memoryOfItsOwn() {
    return closeLater(server.database().connections().memory().open());
  }

  protected final String newName() {
    return "N" + ++names;
  }

  protected final <K, V> ClientCache<K, V> newCache(CacheAtomicityMode mode) {
    return client.createCache(
        new ClientCacheConfiguration().setName(newName()).setAtomicityMode(mode));
  }

  protected final <K, V> ClientCache<K, V> newCache() {
    return newCache(CacheAtomicityMode.TRANSACTIONAL);
  }

  protected final List<List<?>> sql(String text, Object... arguments) {
    return client.query(new SqlFieldsQuery(text).setArgs(arguments)).getAll();
  }

  /** The rows as text, such as {@code 1 a, 2 b}. */
  protected final String rows(String text, Object... arguments) {
    return sql(text, arguments).stream()
        .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining(" ")))
        .collect(Collectors.joining(", "));
  }

  protected static <K, V> Map<K, V> scan(ClientCache<K, V> cache, ScanQuery<K, V> query) {
    return cache.query(query).getAll().stream()
        .collect(Collectors.toMap(entry -> entry.getKey(), entry -> entry.getValue()));
  }

  protected static void assertRefused(String reason, ThrowingCallable request) {
    assertThatThrownBy(request).hasStackTraceContaining(reason);
  }

  protected static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(5))
        .pollInSameThread()
        .untilAsserted(assertion);
  }

  /** Collects a continuous query's events as {@code TYPE key old new}. */
  protected static <K, V> List<String> listen(ClientCache<K, V> cache, boolean includeExpired) {
    List<String> events = new CopyOnWriteArrayList<>();
    ContinuousQuery<K, V> query =
        new ContinuousQuery<K, V>()
            .setLocalListener(
                batch ->
                    batch.forEach(
                        event ->
                            events.add(
                                event.getEventType()
                                    + " "
                                    + event.getKey()
                                    + " "
                                    + event.getOldValue()
                                    + " "
                                    + event.getValue())));
    query.setIncludeExpired(includeExpired);
    cache.query(query);
    return events;
  }

  /** Checks that each Java example of a page of the manual is code of this test class. */
  protected final void assertRunsExamplesOf(String page) throws IOException {
    String source =
        Files.readString(Path.of("src/test/java", getClass().getName().replace('.', '/') + ".java"))
            .replaceAll("\\s", "");
    String[] blocks = Files.readString(Path.of("../docs", page)).split("```java", -1);
    assertThat(blocks).hasSizeGreaterThan(1);
    for (int i = 1; i < blocks.length; i++) {
      assertThat(source)
          .contains(blocks[i].substring(0, blocks[i].indexOf("```")).replaceAll("\\s", ""));
    }
  }
}
