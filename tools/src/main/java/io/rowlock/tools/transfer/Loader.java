package io.rowlock.tools.transfer;

import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.tools.Printable;
import io.rowlock.tools.remote.ServerError;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.remote.XResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends rows in batches, and commits every so many. It keeps the {@link CommittedRows} true. */
final class Loader {
  static final int COMMIT_ROWS = 10_000;
  private static final int COMMIT_BYTES = 4 << 20;
  private static final int BATCH_ROWS = 500;
  private static final int BATCH_BYTES = 256 << 10;

  /** The refusals of a row whose SQLSTATE is not in the class 01, 22 or 23. */
  private static final Set<Integer> ROW_ERRORS =
      Set.of(1071, 1153, 1364, 1366, 1369, 3819, 3905, 5115, 5116, 5180);

  private static final Pattern ROW_NUMBER = Pattern.compile(" at row (\\d{1,9})$");

  /** Is told of a row that the server refuses. It returns if the row is to be skipped. */
  interface Refusals {
    void refuse(long line, String problem);
  }

  private record Pending(long line, XCrud.Insert.TypedRow row) {}

  private final XClient client;
  private final XCrud.Insert empty;
  private final CommittedRows committedRows;
  private final boolean atomic;
  private final Refusals refusals;
  private final List<Pending> batch = new ArrayList<>();
  private long batchBytes;
  private long uncommittedRows;
  private long uncommittedBytes;
  private boolean inTransaction;
  private long read;
  private long line;
  private long stored;
  private long skipped;
  private long adjusted;
  private String firstAdjustment = "";

  /**
   * @param empty the message that rows are added to
   */
  Loader(
      XClient client,
      XCrud.Insert empty,
      CommittedRows committedRows,
      boolean atomic,
      Refusals refusals) {
    this.client = client;
    this.empty = empty;
    this.committedRows = committedRows;
    this.atomic = atomic;
    this.refusals = refusals;
    this.read = committedRows.committed().read();
  }

  void add(long rowLine, XCrud.Insert.TypedRow row) {
    if (batch.size() == BATCH_ROWS || batchBytes + row.getSerializedSize() > BATCH_BYTES) {
      flush();
      if (!atomic && (uncommittedRows >= COMMIT_ROWS || uncommittedBytes >= COMMIT_BYTES)) {
        commit();
      }
    }
    batch.add(new Pending(rowLine, row));
    batchBytes += row.getSerializedSize();
    read++;
    line = rowLine;
  }

  /** Counts a row that is not sent. */
  void skip(long rowLine) {
    read++;
    skipped++;
    line = rowLine;
  }

  void finish() {
    flush();
    commit();
  }

  /** What the server has said of values that it rounded or cut, or null if nothing. */
  @Nullable String adjustments() {
    return adjusted == 0
        ? null
        : "the server adjusted "
            + Printable.count(adjusted, "value")
            + " to fit, first on "
            + firstAdjustment;
  }

  private void flush() {
    if (!batch.isEmpty()) {
      if (!inTransaction) {
        client.execute("BEGIN");
        inTransaction = true;
      }
      insert(batch);
      uncommittedRows += batch.size();
      uncommittedBytes += batchBytes;
      batch.clear();
      batchBytes = 0;
    }
  }

  private void commit() {
    committedRows.commit(
        new CommittedRows.Totals(read, line, stored, skipped), () -> client.execute("COMMIT"));
    inTransaction = false;
    uncommittedRows = 0;
    uncommittedBytes = 0;
  }

  /**
   * A failed statement undoes only itself, so halving the batch finds each row that is to blame.
   */
  private void insert(List<Pending> rows) {
    XCrud.Insert.Builder message = empty.toBuilder();
    rows.forEach(pending -> message.addRow(pending.row));
    try {
      XResponse reply = client.send(ClientMessage.INSERT, message.build()).finish();
      stored += rows.size();
      reply.warnings().forEach(warning -> noteAdjustment(warning, rows));
    } catch (ServerError error) {
      if (!ROW_ERRORS.contains(error.code()) && !error.sqlState().matches("(?:01|22|23)...")) {
        throw error;
      } else if (rows.size() > 1) {
        insert(rows.subList(0, rows.size() / 2));
        insert(rows.subList(rows.size() / 2, rows.size()));
      } else {
        refusals.refuse(
            rows.get(0).line,
            ROW_NUMBER.matcher(String.valueOf(error.getMessage())).replaceFirst(""));
        skipped++;
      }
    }
  }

  private void noteAdjustment(String warning, List<Pending> rows) {
    if (adjusted++ == 0) {
      Matcher number = ROW_NUMBER.matcher(warning);
      firstAdjustment =
          number.find()
              ? "line "
                  + rows.get(Integer.parseInt(number.group(1)) - 1).line
                  + ": "
                  + number.replaceFirst("")
              : "or after line " + rows.get(0).line + ": " + warning;
    }
  }
}
