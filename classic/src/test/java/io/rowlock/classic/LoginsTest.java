package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.jdbc.JdbcConnection;
import io.rowlock.protocol.classic.Capability;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoginsTest extends ClassicTests {
  private static final String TLS = "&sslMode=REQUIRED";
  private static final String RSA = "&allowPublicKeyRetrieval=true";

  @AfterEach
  void dropUser() {
    server.execute("DROP USER IF EXISTS ann");
  }

  @ParameterizedTest
  @ValueSource(strings = {TLS, RSA})
  void aFullLoginOpensTheFastPath(String full) throws SQLException {
    makeAnn("BY 'a long pässword, of more than twenty bytes'");
    String ann = "&user=ann&password=a%20long%20p%C3%A4ssword,%20of%20more%20than%20twenty%20bytes";

    assertThatThrownBy(() -> connect(ann)).hasMessageContaining("Public Key Retrieval");
    assertFails(1045, () -> connect("&user=ann&password=wrong" + full));
    assertThat(rows(connect(ann + full), "SELECT CURRENT_USER()")).containsExactly("ann@%");
    assertThat(rows(connect(ann), "SELECT DATABASE()")).containsExactly("s");
    assertFails(1045, () -> connect("&user=ann&password=wrong" + full));
    assertFails(1045, () -> connect("&user=ann"));
  }

  @Test
  void anUnknownUserIsAskedForAPasswordLikeAnyOther() {
    assertThatThrownBy(() -> connect("&user=nobody&password=x"))
        .hasMessageContaining("Public Key Retrieval");
    assertFails(1045, () -> connect("&user=nobody&password=x" + RSA));
  }

  @Test
  void theClientIsSwitchedToTheAccountsPlugin() throws SQLException {
    makeAnn("WITH mysql_native_password BY 'secret'");

    assertThat(rows(connect("&user=ann&password=secret"), "SELECT 1")).containsExactly("1");
    assertFails(1045, () -> connect("&user=ann&password=wrong"));
  }

  @Test
  void aDriverThatKnowsOnlyTheOldPluginCanUseAnAccountWithoutAPassword() throws IOException {
    int old = RawClient.PLAIN & ~Capability.PLUGIN_AUTH.bit();
    makeAnn("BY 'secret'");
    try (RawClient root = new RawClient(server.mysqlPort());
        RawClient ann = new RawClient(server.mysqlPort())) {
      root.send(RawClient.login(old, 33, "root", "")).ok();
      assertThat(ann.send(RawClient.login(old, 33, "ann", "")).error()).isEqualTo(1251);
    }
  }

  @Test
  void anAccountsTermsHold() throws SQLException {
    makeAnn("BY 'secret' REQUIRE SSL");
    String ann = "&user=ann&password=secret";

    assertThat(rows(connect(ann + TLS), "SHOW STATUS LIKE 'Ssl_version'"))
        .containsExactly("Ssl_version|TLSv1.3");
    assertFails(1045, () -> connect(ann + RSA));
    assertFails(1044, () -> connect(ann + TLS).setCatalog("mysql"));
    assertFails(1049, () -> DriverManager.getConnection(server.jdbcUrl("missing")));
    server.execute("ALTER USER ann ACCOUNT LOCK");
    assertFails(3118, () -> connect(ann + TLS));
  }

  @Test
  void changingTheUserRollsBackAndForgets() throws SQLException {
    makeAnn("BY 'secret'");
    Connection connection = connect(RSA);
    run(connection, "CREATE TABLE t (id INT PRIMARY KEY)");
    run(connection, "BEGIN");
    run(connection, "INSERT INTO t VALUES (@a := 1)");

    connection.unwrap(JdbcConnection.class).changeUser("ann", "secret");

    assertThat(rows(connection, "SELECT CURRENT_USER(), @a, COUNT(*) FROM t"))
        .containsExactly("ann@%|null|0");
    assertFails(1045, () -> connection.unwrap(JdbcConnection.class).changeUser("root", "wrong"));
    assertThat(connection.isValid(5)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "8, latin1_swedish_ci",
    "33, utf8mb3_general_ci",
    "224, utf8mb4_unicode_ci",
    "0, utf8mb4_0900_ai_ci"
  })
  void theLoginNamesTheCollation(int id, String name) throws IOException {
    try (RawClient client = new RawClient(server.mysqlPort())) {
      client.send(RawClient.login(RawClient.PLAIN, id, "root", "caching_sha2_password")).ok();

      assertThat(
              client.query("SELECT CONCAT(@@collation_connection, ' ', CONNECTION_ID())").value())
          .isEqualTo(name + " " + client.id());
    }
  }

  @Test
  void aFullServerSaysSoInPlaceOfItsGreeting() throws IOException {
    RawClient first = raw();
    first.query("SET GLOBAL max_connections = 1").ok();
    try (RawClient second = new RawClient(server.mysqlPort())) {
      assertThat(new String(second.greeting, ISO_8859_1))
          .isEqualTo("\377\020\004Too many connections");
      second.assertClosed();
    } finally {
      first.query("SET GLOBAL max_connections = DEFAULT").ok();
    }
  }

  private static void makeAnn(String identified) {
    server.execute("CREATE USER ann IDENTIFIED " + identified);
    server.execute("GRANT ALL ON s.* TO ann");
  }
}
