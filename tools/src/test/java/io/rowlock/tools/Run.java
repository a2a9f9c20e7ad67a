package io.rowlock.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.tools.command.ToolCommands;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;

/** How a command ended that was run in this process. */
public record Run(int status, String out, String err) {
  public static Run of(Object... arguments) {
    return of(new byte[0], Map.of(), arguments);
  }

  public static Run of(byte[] input, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Host host =
        new Host(
            new ByteArrayInputStream(input),
            out,
            new PrintStream(err, true, UTF_8),
            environment,
            false);
    String[] args = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    CommandLine root = new CommandLine(CommandLine.Model.CommandSpec.create().name("rowlock"));
    assertThat(ToolCommands.addNamed(root, args[0], host)).isTrue();
    int status = CommandLines.execute(root, args, host);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Through the server's Unix socket. */
  public static Run on(LoopbackServer server, Object... arguments) {
    return of(
        Stream.concat(Stream.of(arguments), Stream.of("--socket", server.socket())).toArray());
  }

  /** The rows of statements that must succeed, as CSV. */
  public static String sql(LoopbackServer server, String statements) {
    return on(server, "sql", "--format", "csv", "-e", statements).succeeds();
  }

  /** Returns standard output. */
  public String succeeds() {
    assertThat(status).as(err).isZero();
    return out;
  }

  public void notes(String message) {
    succeeds();
    assertThat(err).contains(message);
  }

  public void fails(ExitStatus expected, String... message) {
    assertThat(err).contains(message).doesNotContain("Exception");
    assertThat(status).as(err).isEqualTo(expected.code());
  }
}
