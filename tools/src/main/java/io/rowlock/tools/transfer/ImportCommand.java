package io.rowlock.tools.transfer;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Tool;
import io.rowlock.tools.remote.ConnectionFlags;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.source.InputFile;
import io.rowlock.tools.source.Source;
import io.rowlock.tools.source.SourceFlags;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rowlock import}. */
@CommandLine.Command(
    name = "import",
    description = {
      "Adds the rows of a CSV, TSV, JSON or JSON Lines file to a table or collection.",
      "What is missing is made: the schema, a table for CSV and TSV, a collection for JSON."
    })
public final class ImportCommand implements Tool {
  @Parameters(index = "0", paramLabel = "FILE", description = "The file, or - for standard input.")
  Path file = Path.of("");

  @Parameters(index = "1", paramLabel = "SCHEMA.NAME", description = "The table or collection.")
  String table = "";

  @Mixin ImportFlags flags = new ImportFlags();
  @Mixin SourceFlags sourceFlags = new SourceFlags();
  @Mixin ConnectionFlags connection = new ConnectionFlags();

  /** However it ends, the user is told what is stored. */
  @Override
  public ExitStatus run(Host host) {
    TableName name = TableName.parse(table);
    if (flags.resumeAfter < 0) {
      throw new CommandException(ExitStatus.USAGE, "--resume-after takes a number of rows");
    }
    CommittedRows committedRows = new CommittedRows(name, flags.resumeAfter);
    Runnable account = () -> Optional.ofNullable(committedRows.close()).ifPresent(host::warn);
    Thread onInterrupt = new Thread(account);
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    try {
      return store(name, committedRows, host);
    } catch (CommandException failure) {
      String stored = committedRows.close();
      throw stored == null
          ? failure
          : new CommandException(failure.status(), failure.getMessage() + ". " + stored);
    } catch (RuntimeException | OutOfMemoryError unexpected) {
      account.run();
      throw unexpected;
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      } catch (IllegalStateException interrupted) {
        // The hook is running.
      }
    }
  }

  private ExitStatus store(TableName name, CommittedRows committedRows, Host host) {
    try (InputFile input = InputFile.open(file, host);
        XClient client = connection.connect(host)) {
      ImportTarget target = ImportTarget.find(client, name);
      Source source =
          new Source(input, sourceFlags, target.columns().stream().map(TableColumn::name).toList());
      ImportPlan plan =
          new ImportPlanner(source, target, flags, sourceFlags.fixHeaderRows(), host).plan();
      return new Import(client, source, target, plan, flags, host).run(committedRows);
    } catch (IOException e) {
      throw CommandException.cannot("read " + file, e);
    }
  }
}
