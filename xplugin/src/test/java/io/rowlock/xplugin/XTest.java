package io.rowlock.xplugin;

import com.mysql.cj.protocol.x.XProtocolError;
import com.mysql.cj.xdevapi.DocResult;
import com.mysql.cj.xdevapi.Row;
import com.mysql.cj.xdevapi.RowResult;
import com.mysql.cj.xdevapi.Schema;
import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.frontend.LoopbackServer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/**
 * A server for each test class, and for each test the empty schema {@code s} and a session in it.
 */
@Timeout(60)
abstract class XTest {
  static LoopbackServer server;

  Session session;
  Schema schema;

  private final Deque<AutoCloseable> toClose = new ArrayDeque<>();

  @BeforeAll
  static void startServer() {
    server = LoopbackServer.start(XFrontend::new);
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @BeforeEach
  void createSchema() {
    session = new SessionFactory().getSession(server.xUrl() + "?xdevapi.ssl-mode=DISABLED");
    schema = session.createSchema("s");
    sql("USE s");
  }

  @AfterEach
  void dropSchema() throws Exception {
    while (!toClose.isEmpty()) {
      toClose.pop().close();
    }
    session.dropSchema("s");
    session.close();
    server.awaitNoLocks();
  }

  /** Another session of Connector/J's, with its defaults: TLS and compression. */
  Session connect() {
    return connect(server.xUrl() + "/s");
  }

  Session connect(String url) {
    Session other = new SessionFactory().getSession(url);
    toClose.push(other);
    return other;
  }

  Session transaction() {
    Session other = connect();
    other.startTransaction();
    return other;
  }

  /** Connected, and no more. */
  RawClient stranger() {
    RawClient client = RawClient.connect(server.xPort());
    toClose.push(client);
    return client;
  }

  /** Logged in as root, in the schema. */
  RawClient raw() {
    return stranger().logIn("s");
  }

  /** Holds until the test ends. */
  void setGlobal(String variable, long value) {
    sql("SET GLOBAL " + variable + " = " + value);
    toClose.push(() -> sql("SET GLOBAL " + variable + " = DEFAULT"));
  }

  List<String> sql(String statement, Object... arguments) {
    return sql(session, statement, arguments);
  }

  /** The rows, each with its values joined by bars. */
  static List<String> sql(Session on, String statement, Object... arguments) {
    var result = on.sql(statement).bind(arguments).execute();
    return result.hasData() ? rows(result) : List.of();
  }

  static List<String> rows(RowResult result) {
    List<String> rows = new ArrayList<>();
    for (Row row : result.fetchAll()) {
      rows.add(
          IntStream.range(0, result.getColumnCount())
              .mapToObj(row::getString)
              .map(String::valueOf)
              .collect(Collectors.joining("|")));
    }
    return rows;
  }

  /** The documents, with single quotes for double ones. */
  static List<String> docs(DocResult result) {
    return result.fetchAll().stream().map(doc -> doc.toString().replace('"', '\'')).toList();
  }

  static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
  }

  /** The number of the server's error that the call fails with. */
  static int errorOf(ThrowableAssert.ThrowingCallable call) {
    Throwable thrown = Assertions.catchThrowable(call);
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof XProtocolError error) {
        return error.getErrorCode();
      }
    }
    throw new AssertionError("expected an error from the server", thrown);
  }
}
