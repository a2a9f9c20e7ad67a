package io.rowlock.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.server.cli.Main;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.stream.Stream;

/** How a command ended that was run in this process. */
public record MainRun(int status, String out, String err) {
  public static MainRun of(Object... arguments) {
    return of(new byte[0], Map.of(), arguments);
  }

  public static MainRun of(byte[] input, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Host host =
        new Host(
            new ByteArrayInputStream(input),
            out,
            new PrintStream(err, true, UTF_8),
            environment,
            false);
    int status = Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new), host);
    return new MainRun(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Through the server's Unix socket. */
  public static MainRun on(TestServer server, Object... arguments) {
    return of(
        Stream.concat(Stream.of(arguments), Stream.of("--socket", server.socket())).toArray());
  }

  /** The rows of statements that must succeed, as CSV. */
  public static String sql(TestServer server, String statements) {
    return on(server, "sql", "--format", "csv", "-e", statements).succeeds();
  }

  /** Returns standard output. */
  public String succeeds() {
    assertThat(status).as(err).isZero();
    return out;
  }

  public void fails(ExitStatus expected, String... message) {
    assertThat(err).contains(message).doesNotContain("Exception");
    assertThat(status).as(err).isEqualTo(expected.code());
  }
}
