package io.rowlock.query.ddl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.table.IndexCheck;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.ast.Definition.MaintainTables.Operation;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** {@code CHECK TABLE} and its like. One table's failure is a row of the result, as in MySQL. */
final class TableMaintenance {
  private static final int MAX_TABLES = 2000;
  private static final ColumnDefinition TABLE = text("Table");
  private static final List<ColumnDefinition> REPORT =
      List.of(TABLE, text("Op"), text("Msg_type"), text("Msg_text"));
  private static final List<ColumnDefinition> CHECKSUMS =
      List.of(TABLE, ColumnDefinition.of("Checksum", SqlType.BIGINT, true));

  private final Invocation invocation;
  private final Operation operation;
  private final boolean sums;
  private final List<Value[]> rows = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();

  TableMaintenance(Invocation invocation, Operation operation) {
    this.invocation = invocation;
    this.operation = operation;
    this.sums = operation == Operation.CHECKSUM || operation == Operation.CHECKSUM_QUICK;
  }

  CompletableFuture<Result> run(List<QualifiedName> tables) {
    if (tables.size() > MAX_TABLES) {
      throw PlanError.TOO_MANY_TABLES.error(MAX_TABLES, "a statement");
    }
    List<ObjectName> names = tables.stream().map(invocation::resolve).toList();
    for (ObjectName name : names) {
      invocation.require(Privilege.SELECT, name);
      if (operation == Operation.OPTIMIZE || operation == Operation.REPAIR) {
        invocation.require(Privilege.INSERT, name);
      }
    }

    // A checksum is a read like any other, and may belong to the snapshot of a transaction.
    CompletableFuture<?> done =
        sums ? CompletableFuture.completedFuture(null) : invocation.commit();
    for (ObjectName name : names) {
      done =
          done.thenComposeAsync(
              before ->
                  CompletableFuture.completedFuture(name)
                      .thenCompose(this::maintain)
                      .exceptionally(failure -> reportFailure(name, Failures.explain(failure)))
                      .thenAccept(rows::addAll),
              invocation.session().connection().home());
    }
    return done.thenCompose(
            all ->
                invocation.select(
                    new SystemTable(sums ? CHECKSUMS : REPORT, rows::stream), null, null))
        .thenApply(result -> new Result(result.rowSets(), result.changes(), warnings));
  }

  private CompletableFuture<List<Value[]>> maintain(ObjectName name) {
    invocation.session().requireNotCancelled();
    if (operation == Operation.CHECK && isComputed(name)) {
      invocation.describe(Query.allOf(QualifiedName.of(name.schema(), name.name()), null, null));
      return CompletableFuture.completedFuture(List.<Value[]>of(ok(name)));
    }
    if (!sums && isSystem(name)) {
      return CompletableFuture.completedFuture(notSupported(name));
    }
    TableDefinition table = tableNamed(name);
    return switch (operation) {
      // The planner reads the row counts, which are always exact, and keeps no other statistics.
      case ANALYZE -> CompletableFuture.completedFuture(List.<Value[]>of(ok(name)));
      case CHECK ->
          invocation
              .runInTransaction(attempt -> firstFault(attempt, name))
              .thenApply(
                  fault ->
                      fault.isEmpty()
                          ? List.<Value[]>of(ok(name))
                          : List.of(
                              message(name, "Warning", fault.get()),
                              message(name, "error", "Corrupt")));
      case CHECKSUM ->
          invocation
              .runInTransaction(attempt -> checksum(attempt, name))
              .thenApply(sum -> reportSum(name, Value.of(sum)));
      // It asks for a checksum that is kept up to date, and InnoDB has none either.
      case CHECKSUM_QUICK -> CompletableFuture.completedFuture(reportSum(name, Value.NULL));
      case OPTIMIZE ->
          rebuild(table)
              .thenApply(
                  done ->
                      List.of(
                          message(
                              name,
                              "note",
                              "Table does not support optimize, doing recreate + analyze instead"),
                          ok(name)));
      case REPAIR -> CompletableFuture.completedFuture(notSupported(name));
    };
  }

  /** A view or a system table is sound if it can be queried. */
  private boolean isComputed(ObjectName name) {
    return isSystem(name) || invocation.require(name) instanceof ViewDefinition;
  }

  private static boolean isSystem(ObjectName name) {
    return SystemSchemas.named(name.schema()).isPresent();
  }

  private List<Value[]> notSupported(ObjectName name) {
    String verb = operation.name().toLowerCase(Locale.ROOT);
    return List.<Value[]>of(
        message(name, "note", "The storage engine for the table doesn't support " + verb));
  }

  private TableDefinition tableNamed(ObjectName name) {
    if (invocation.require(name) instanceof TableDefinition table) {
      return table;
    }
    throw DefinitionError.WRONG_KIND.error(name, "BASE TABLE");
  }

  private Optional<String> firstFault(Attempt attempt, ObjectName name) {
    attempt.requireWorker();
    TableDefinition table = tableNamed(name);
    Tables tables = invocation.database().tables();
    tables.lock(attempt, table, LockMode.SHARED, WaitPolicy.WAIT);
    try (View view = attempt.newest()) {
      return Optional.ofNullable(
          IndexCheck.firstFault(tables.of(table), view, () -> attempt.work(1)));
    }
  }

  /** A sum over the rows, so it depends neither on their order nor on how they are stored. */
  private long checksum(Attempt attempt, ObjectName name) {
    List<SelectItem> items =
        tableNamed(name).columns().stream()
            .filter(column -> !column.isRowId() && !(column.hidden() && column.generated() != null))
            .<SelectItem>map(
                column -> new SelectItem.Single(Expression.column(column.name()), null, ""))
            .toList();
    TableReference from = new TableReference.Named(QualifiedName.of(name.schema(), name.name()));
    LongAdder sum = new LongAdder();
    invocation.forEachRow(
        attempt,
        new Query.Select(false, items, from, null, List.of(), null, List.of(), null, List.of()),
        (columns, row) -> sum.add(checksumOf(row)));
    return Integer.toUnsignedLong(sum.intValue());
  }

  private static long checksumOf(Value[] row) {
    CRC32 crc = new CRC32();
    for (Value value : row) {
      byte[] bytes =
          value instanceof Value.Bytes
              ? value.bytes()
              : value.inZone(ZoneOffset.UTC).text().getBytes(UTF_8);
      crc.update(ByteBuffer.allocate(Integer.BYTES).putInt(0, value.isNull() ? -1 : bytes.length));
      crc.update(bytes);
    }
    return crc.getValue();
  }

  private CompletableFuture<Result> rebuild(TableDefinition table) {
    Consumer<SchemaChange> work =
        change -> change.alterTable(table.name(), draft -> draft.rebuilds = true);
    return table.isTemporary()
        ? new TemporaryStatements(invocation).commitAndChange(work)
        : Definitions.run(invocation, work);
  }

  /** A kill, a deadlock or a timeout is no news about the table, and ends the statement. */
  private List<Value[]> reportFailure(ObjectName name, QueryException failure) {
    if (failure.code().kind() == ErrorKind.CONFLICT) {
      throw failure;
    }
    if (!sums) {
      return List.of(
          message(name, "Error", failure.getMessage()),
          message(name, "status", "Operation failed"));
    }
    if (warnings.size() < Execution.MAX_WARNINGS) {
      warnings.add(new Warning(Warning.Level.ERROR, failure.code().number(), failure.getMessage()));
    }
    return reportSum(name, Value.NULL);
  }

  private Value[] ok(ObjectName name) {
    return message(name, "status", "OK");
  }

  private Value[] message(ObjectName name, String type, String text) {
    return Stream.of(name.toString(), operation.name().toLowerCase(Locale.ROOT), type, text)
        .map(Value::of)
        .toArray(Value[]::new);
  }

  private static List<Value[]> reportSum(ObjectName name, Value sum) {
    return List.<Value[]>of(new Value[] {Value.of(name.toString()), sum});
  }

  private static ColumnDefinition text(String name) {
    return ColumnDefinition.of(name, SqlType.varchar(4096), true);
  }
}
