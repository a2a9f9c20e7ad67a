package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.capability;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.quote;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mysql.cj.xdevapi.Session;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.query.session.Connections;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoginTest extends XTest {
  @BeforeEach
  void createUsers() {
    sql("DROP USER IF EXISTS modern, native");
    sql("CREATE USER modern IDENTIFIED WITH caching_sha2_password BY ?", "itssecret");
    sql("CREATE USER native IDENTIFIED WITH mysql_native_password BY 'itssecret'");
  }

  @Test
  void plainWorksOverTlsAndThenLetsSha256MemoryWorkWithout() {
    String hashed = "xdevapi.ssl-mode=DISABLED&xdevapi.auth=SHA256_MEMORY";
    assertThat(errorOf(() -> logIn("modern:itssecret", hashed))).isEqualTo(1045);
    assertThat(sql(logIn("modern:itssecret", "xdevapi.auth=PLAIN"), "SELECT USER()"))
        .containsExactly("modern@localhost");
    assertThat(sql(logIn("modern:itssecret", hashed), "SELECT USER()"))
        .containsExactly("modern@localhost");
    assertThat(errorOf(() -> logIn("modern:wrong", hashed))).isEqualTo(1045);
    assertThat(errorOf(() -> logIn("modern:wrong", "xdevapi.auth=PLAIN"))).isEqualTo(1045);
  }

  @Test
  void mysql41WorksWithoutTls() {
    String options = "xdevapi.ssl-mode=DISABLED&xdevapi.auth=MYSQL41";
    assertThat(sql(logIn("native:itssecret", options), "SELECT USER()"))
        .containsExactly("native@localhost");
    assertThat(errorOf(() -> logIn("native:wrong", options))).isEqualTo(1045);
    assertThat(errorOf(() -> logIn("native", options))).isEqualTo(1045);
  }

  @ParameterizedTest
  @CsvSource({"TLSv1.2,ECDHE-RSA-AES128-GCM-SHA256", "TLSv1.3,TLS_AES_256_GCM_SHA384"})
  void theSessionShowsItsTls(String version, String cipher) {
    Session secure = logIn("root", "xdevapi.tls-versions=" + version);
    assertThat(sql(secure, "SHOW STATUS LIKE 'Mysqlx_ssl_%'"))
        .contains("Mysqlx_ssl_version|" + version, "Mysqlx_ssl_cipher|" + cipher);
  }

  @Test
  void plainNeedsTlsOrTheUnixSocket() throws IOException {
    byte[] plain =
        frame(
            ClientMessage.AUTHENTICATE_START,
            "mech_name: 'PLAIN' auth_data: " + quote("\0modern\0itssecret"));
    Reply refusal = stranger().send(plain);
    assertThat(refusal.outcome()).isEqualTo(1251);
    assertThat(refusal.isFatal()).isTrue();
    try (RawClient local = RawClient.connect(server.socket())) {
      assertThat(local.ok(plain).notices)
          .containsExactly("CLIENT_ID_ASSIGNED " + local.rows("SELECT CONNECTION_ID()").get(0));
    }
  }

  @Test
  void theThirdFailureEndsTheConnection() {
    RawClient client = stranger();
    assertThat(client.tryLogIn("missing\0root\0"))
        .returns(1049, Reply::outcome)
        .returns(false, Reply::isFatal);
    assertThat(client.tryLogIn("no zeros"))
        .returns(1045, Reply::outcome)
        .returns(false, Reply::isFatal);
    assertThat(client.tryLogIn("\0native\0*not hexadecimal"))
        .returns(1045, Reply::outcome)
        .returns(true, Reply::isFatal);
    assertThat(client.readToEnd().types).isEmpty();
  }

  @Test
  void aLoginStartsTheCountOfFailuresAfresh() {
    RawClient client = stranger();
    for (int round = 0; round < 2; round++) {
      assertThat(client.tryLogIn("no zeros").isFatal()).isFalse();
      assertThat(client.tryLogIn("no zeros").isFatal()).isFalse();
      client.logIn("").ok(frame(ClientMessage.SESSION_CLOSE, ""));
    }
  }

  @Test
  void whatIsSentInClearAfterAskingForTlsIsNotRun() {
    RawClient client = stranger();
    client.write(
        capability("tls", true),
        frame(
            ClientMessage.AUTHENTICATE_START,
            "mech_name: 'PLAIN' auth_data: " + quote("\0root\0")));
    assertThat(client.read().outcome()).isEqualTo(OK);
    Connections connections = server.database().connections();
    long id = connections.total();
    await().until(() -> connections.all().stream().noneMatch(open -> open.id() == id));
  }

  @Test
  void badCapabilitiesAreRefusedAndTheConnectionGoesOn() {
    RawClient client = stranger();
    assertThat(
            client.pipeline(
                capability("unknown", true),
                capability("node_type", "other"),
                capability("tls", false),
                capability("session_connect_attrs", Map.of("", "v")),
                capability("session_connect_attrs", Map.of("k".repeat(33), "v")),
                capability("session_connect_attrs", Map.of("k", "v".repeat(1025))),
                capability("session_connect_attrs", Map.of("k", 1)),
                capability("compression", Map.of("level", 1)),
                capability("compression", Map.of("algorithm", "zstd_stream")),
                capability("compression", Map.of("algorithm", "lz4_message", "speed", 1)),
                capability("session_connect_attrs", Map.of("k".repeat(32), "v".repeat(1024)))))
        .containsExactly(5002, 5001, 5001, 5006, 5005, 5004, 5008, 5179, 5175, 5178, OK);
    assertThat(
            client
                .logIn("")
                .rows(
                    "SELECT LENGTH(attr_name), LENGTH(attr_value) FROM performance_schema.session_connect_attrs WHERE processlist_id = CONNECTION_ID()"))
        .containsExactly("32|1024");
    assertThat(client.send(capability("tls", true)).outcome()).isEqualTo(1047);
  }

  @Test
  void aConnectionPastTheLimitIsClosed() throws IOException {
    try (LoopbackServer own = LoopbackServer.start(XFrontend::new);
        RawClient first = RawClient.connect(own.xPort()).logIn("")) {
      assertThat(first.rows("SELECT @@mysqlx_max_connections")).containsExactly("10000");
      first.rows("SET GLOBAL mysqlx_max_connections = 2");
      try (RawClient second = RawClient.connect(own.xPort()).logIn("");
          RawClient third = RawClient.connect(own.xPort())) {
        assertThat(third.readToEnd().types).isEmpty();
        assertThat(second.rows("SELECT 1")).containsExactly("1");
      }
    }
  }

  private Session logIn(String credentials, String options) {
    return connect("mysqlx://" + credentials + "@127.0.0.1:" + server.xPort() + "?" + options);
  }
}
