package io.rowlock.tools.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Tool;
import io.rowlock.tools.remote.ConnectionFlags;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.text.TextInput;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rowlock sql}. */
@CommandLine.Command(
    name = "sql",
    description = {
      "Runs SQL: in a shell, from -e, or from standard input.",
      "A script stops at the first statement that fails."
    })
public final class SqlCommand implements Tool {
  @Option(
      names = {"-e", "--execute"},
      paramLabel = "SQL",
      description = "Run these statements and leave.")
  List<String> statements = new ArrayList<>();

  @Option(
      names = {"-D", "--schema"},
      paramLabel = "NAME",
      description = "The schema to start in.")
  @Nullable String schema;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), vertical, csv, tsv, json or jsonl.")
  ResultFormat format = ResultFormat.TABLE;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "That of standard input, if it has no byte-order mark. A dump needs none.")
  @Nullable Charset encoding;

  @Option(names = "--no-history", description = "Neither read nor write ~/.rowlock_history.")
  boolean noHistory;

  @Mixin ConnectionFlags connection = new ConnectionFlags();

  @Override
  public ExitStatus run(Host host) {
    try (XClient client = connection.connect(host)) {
      if (schema != null) {
        client.execute("USE " + SqlWriter.quoteName(schema));
      }
      if (statements.isEmpty() && host.interactive()) {
        try (Terminal terminal = Shell.openTerminal()) {
          new Shell(host, client, terminal, format).run(noHistory ? null : historyFile(host));
        }
      } else {
        runScripts(host, client);
      }
      return ExitStatus.OK;
    } catch (IOException e) {
      throw CommandException.cannot("use standard input or output", e);
    }
  }

  private void runScripts(Host host, XClient client) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(host.out(), UTF_8));
    StatementRunner runner = new StatementRunner(client, out, format);
    if (statements.isEmpty()) {
      TextInput text = new TextInput(host.in(), encoding).keepingRawBytes();
      new Script(runner, host, text.isUtf8() ? Script.Form.BYTES : Script.Form.DECODED).run(text);
    }
    for (String sql : statements) {
      new Script(runner, host, Script.Form.TYPED)
          .run(new TextInput(new ByteArrayInputStream(sql.getBytes(UTF_8)), UTF_8));
    }
  }

  private static Path historyFile(Host host) {
    return Path.of(
        host.environment().getOrDefault("HOME", System.getProperty("user.home")),
        ".rowlock_history");
  }
}
