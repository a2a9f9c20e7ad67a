package io.rowlock.tools.transfer;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.source.BadInput;
import io.rowlock.tools.source.InputRow;
import io.rowlock.tools.source.RowScan;
import io.rowlock.tools.source.Source;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** Carries out an {@link ImportPlan}: reads every row, makes what is missing, and then stores. */
final class Import {
  private static final int MAX_NAMED_ROWS = 20;

  /** Of a message, for what is around a row. */
  private static final int FRAMING_BYTES = 16;

  private final XClient client;
  private final Source source;
  private final ImportTarget target;
  private final ImportPlan plan;
  private final ImportFlags flags;
  private final Host host;
  private final XCrud.Insert empty;
  private final long maxRowBytes;

  Import(
      XClient client,
      Source source,
      ImportTarget target,
      ImportPlan plan,
      ImportFlags flags,
      Host host) {
    this.client = client;
    this.source = source;
    this.target = target;
    this.plan = plan;
    this.flags = flags;
    this.host = host;
    XCrud.Insert.Builder insert = plan.encoder().insert();
    insert.getCollectionBuilder().setSchema(target.name().schema()).setName(target.name().name());
    this.empty = insert.build();
    long packetBytes =
        Long.parseLong(
            XClient.rowsOf(client.sql("SELECT @@mysqlx_max_allowed_packet")).get(0).get(0));
    this.maxRowBytes = packetBytes - empty.getSerializedSize() - FRAMING_BYTES;
  }

  ExitStatus run(CommittedRows committedRows) throws IOException {
    long rows = check();
    if (rows == 0 && source.layout() == null && !target.exists()) {
      throw new BadInput("the file has no rows");
    }
    if (flags.dryRun) {
      if (!target.exists()) {
        host.say("Would create " + newThing());
      }
      host.say(
          "Read "
              + Printable.count(rows, "row")
              + ", and stored none. The server checks keys, sizes and constraints only as it stores.");
      return ExitStatus.OK;
    }
    create();
    load(committedRows, rows);
    CommittedRows.Totals end = committedRows.committed();
    host.say(
        "Stored "
            + Printable.count(end.stored(), "row")
            + " in "
            + target.name()
            + (end.skipped() == 0
                ? "."
                : "; " + Printable.count(end.skipped(), "bad row") + " left out."));
    return end.skipped() == 0 ? ExitStatus.OK : ExitStatus.ROWS_SKIPPED;
  }

  /** Finds what is wrong with the file before anything is stored. Returns how many rows it has. */
  private long check() throws IOException {
    boolean strict = flags.dryRun || !flags.skipBadRows;
    long rows = 0;
    long bad = 0;
    RowScan scan = resume();
    try (Progress progress = new Progress(host, "Checking", "row", 0)) {
      for (InputRow row = scan.next(); row != null; row = scan.next()) {
        progress.reach(++rows);
        try {
          if (strict) {
            encode(row);
          }
        } catch (BadRow problem) {
          if (bad++ < MAX_NAMED_ROWS) {
            progress.erase();
            host.warn("line " + row.line() + ": " + problem.getMessage());
          }
        }
      }
    }
    if (bad > 0) {
      throw new BadInput(
          Printable.count(bad, "bad row")
              + " among "
              + rows
              + (bad > MAX_NAMED_ROWS ? ", the first " + MAX_NAMED_ROWS + " named above" : "")
              + "; --skip-bad-rows stores the others");
    }
    return rows;
  }

  private void create() {
    TableName name = target.name();
    if (target.kind() == ImportTarget.Kind.NO_SCHEMA) {
      client.execute("CREATE DATABASE IF NOT EXISTS " + SqlWriter.quoteName(name.schema()));
      host.say("Created schema " + name.schema());
    }
    if (!target.exists()) {
      if (plan.newTable() != null) {
        client.execute(plan.newTable());
      } else {
        client
            .admin("create_collection", Map.of("schema", name.schema(), "name", name.name()))
            .finish();
      }
      host.say("Created " + newThing());
    }
  }

  private String newThing() {
    return plan.newTable() == null
        ? "collection " + target.name()
        : "table " + target.name() + ": " + plan.newTable();
  }

  private void load(CommittedRows committedRows, long total) throws IOException {
    // An export's timestamps are in UTC, and its zeros are no requests for a new id.
    client.execute(
        "SET time_zone = '+00:00', sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ERROR_FOR_DIVISION_BY_ZERO',"
            + " sql_notes = ON,"
            + " foreign_key_checks = "
            + (flags.noForeignKeyChecks ? "OFF" : "ON"));
    try (Progress progress = new Progress(host, "Storing", "row", total)) {
      Loader.Refusals refusals =
          (line, problem) -> {
            if (!flags.skipBadRows) {
              throw new BadInput(line, problem + "; --skip-bad-rows stores the others");
            }
            progress.erase();
            host.warn("line " + line + " is left out: " + problem);
          };
      Loader loader = new Loader(client, empty, committedRows, flags.atomic, refusals);
      RowScan scan = resume();
      long rows = 0;
      for (InputRow row = scan.next(); row != null; row = scan.next()) {
        try {
          loader.add(row.line(), encode(row));
        } catch (BadRow problem) {
          refusals.refuse(row.line(), String.valueOf(problem.getMessage()));
          loader.skip(row.line());
        }
        progress.reach(++rows);
      }
      loader.finish();
      progress.erase();
      Optional.ofNullable(loader.adjustments()).ifPresent(host::warn);
    }
  }

  private RowScan resume() throws IOException {
    RowScan scan = source.scan();
    for (long passed = 0; passed < flags.resumeAfter; passed++) {
      if (scan.next() == null) {
        throw new CommandException(
            ExitStatus.USAGE,
            "--resume-after is past the file's " + Printable.count(passed, "row"));
      }
    }
    return scan;
  }

  private XCrud.Insert.TypedRow encode(InputRow row) throws BadRow {
    if (row.problem() != null) {
      throw new BadRow(row.problem());
    }
    XCrud.Insert.TypedRow encoded = plan.encoder().encode(row);
    if (encoded.getSerializedSize() > maxRowBytes) {
      throw new BadRow("the row is larger than the server's mysqlx_max_allowed_packet allows");
    }
    return encoded;
  }
}
