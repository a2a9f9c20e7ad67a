package io.rowlock.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.DraftFile;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import io.rowlock.tools.Tool;
import io.rowlock.tools.format.DelimitedOutput;
import io.rowlock.tools.format.JsonOutput;
import io.rowlock.tools.format.RowOutput;
import io.rowlock.tools.remote.ConnectionFlags;
import io.rowlock.tools.remote.Heading;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.remote.XResponse;
import io.rowlock.tools.source.FileFormat;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rowlock export}. */
@CommandLine.Command(
    name = "export",
    description =
        "Writes one snapshot of a table, view or collection as CSV, TSV, JSON or JSON Lines.")
public final class ExportCommand implements Tool {
  /** Whatever the server's defaults, the query takes no lock, and nothing cuts it short. */
  private static final String SETTINGS =
      "SET time_zone = '+00:00', transaction_isolation = 'REPEATABLE-READ', max_execution_time = 0,"
          + " sql_select_limit = 18446744073709551615";

  @Parameters(
      index = "0",
      paramLabel = "SCHEMA.NAME",
      description = "The table, view or collection.")
  String table = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "The file. Default: -, for standard output.")
  Path file = Path.of("-");

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "csv, tsv, json or jsonl. Default: by the extension, or else csv for a table and jsonl for a collection.")
  @Nullable FileFormat format;

  @Option(
      names = "--spreadsheet",
      description =
          "For Excel and the like: a byte-order mark, CRLF, and an apostrophe before text that they would compute.")
  boolean spreadsheet;

  @Option(names = "--overwrite", description = "Replace the file, once the new one is whole.")
  boolean overwrite;

  @Mixin ConnectionFlags connection = new ConnectionFlags();

  @Override
  public ExitStatus run(Host host) {
    TableName name = TableName.parse(table);
    boolean piped = file.toString().equals("-");
    try {
      if (piped) {
        export(name, host.out(), host, !host.interactive());
      } else {
        try (DraftFile draft = new DraftFile(file, overwrite)) {
          long rows = export(name, draft.output(), host, true);
          draft.publish();
          host.say("Wrote " + Printable.count(rows, "row") + " of " + name + " to " + file + ".");
        }
      }
      return ExitStatus.OK;
    } catch (IOException e) {
      throw CommandException.cannot("write " + (piped ? "to standard output" : file), e);
    }
  }

  /** By name, since {@code *} would leave out the invisible ones. */
  private static String columnsOf(ImportTarget source) {
    return source.columns().isEmpty()
        ? "*"
        : source.columns().stream()
            .map(column -> SqlWriter.quoteName(column.name()))
            .collect(Collectors.joining(", "));
  }

  /** One query reads one snapshot. */
  private long export(TableName name, OutputStream stream, Host host, boolean withProgress)
      throws IOException {
    try (XClient client = connection.connect(host);
        Progress progress = new Progress(host, "Exporting", "row", 0)) {
      ImportTarget source = ImportTarget.find(client, name);
      boolean documents = source.kind() == ImportTarget.Kind.COLLECTION;
      FileFormat chosen = formatFor(documents);
      client.execute(SETTINGS);
      XResponse reply =
          client.sql(
              "SELECT "
                  + (documents ? DocumentEncoder.DOCUMENT : columnsOf(source))
                  + " FROM "
                  + name.sql());
      List<Heading> headings = requireNonNull(reply.nextSet());
      Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 64 << 10);
      RowOutput output =
          chosen.isDelimited()
              ? new DelimitedOutput(out, headings, chosen.delimiter(), spreadsheet)
              : new JsonOutput(
                  out,
                  headings,
                  documents ? JsonOutput.Shape.DOCUMENT : JsonOutput.Shape.EXACT_ROW,
                  chosen == FileFormat.JSON);
      long rows = 0;
      for (var row = reply.nextRow(); row != null; row = reply.nextRow()) {
        output.row(row);
        rows++;
        if (withProgress) {
          progress.reach(rows);
        }
      }
      reply.finish();
      output.end();
      out.flush();
      return rows;
    }
  }

  private FileFormat formatFor(boolean documents) {
    FileFormat named = format != null ? format : FileFormat.of(file);
    FileFormat chosen =
        named != null ? named : documents && !spreadsheet ? FileFormat.JSONL : FileFormat.CSV;
    if (spreadsheet && !chosen.isDelimited()) {
      throw new CommandException(ExitStatus.USAGE, "--spreadsheet applies only to CSV and TSV");
    }
    return chosen;
  }
}
