package io.rowlock.tools.transfer;

import io.rowlock.tools.notation.DateOrder;
import io.rowlock.tools.notation.DecimalMark;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what to make of a file's rows. */
final class ImportFlags {
  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma. Default: as the file's numbers show.")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 01/02/2024. Default: as the file's dates show.")
  @Nullable DateOrder dateOrder;

  @Option(names = "--collection", description = "Make a collection for CSV or TSV, not a table.")
  boolean collection;

  @Option(
      names = "--primary-key",
      paramLabel = "NAME",
      split = ",",
      description = "That of the table to be made.")
  List<String> primaryKey = new ArrayList<>();

  @Option(
      names = "--skip-unknown-columns",
      description = "Leave out the columns that the table lacks.")
  boolean skipUnknownColumns;

  @Option(names = "--skip-bad-rows", description = "Name each bad row, and store the others.")
  boolean skipBadRows;

  @Option(
      names = "--resume-after",
      paramLabel = "N",
      description = "Pass over the first N rows, which an earlier run dealt with.")
  long resumeAfter;

  @Option(
      names = "--atomic",
      description =
          "Store all rows or none, in one transaction, which must fit the server's memory.")
  boolean atomic;

  @Option(
      names = "--no-foreign-key-checks",
      description = "Store rows whose parents are not there yet.")
  boolean noForeignKeyChecks;

  @Option(
      names = "--dry-run",
      description = "Read the file and say what would be made, but change nothing.")
  boolean dryRun;
}
