package io.rowlock.query.modify;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.load.FieldSplitter;
import io.rowlock.query.load.FileMarks;
import io.rowlock.query.load.LoadError;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.table.Table;
import io.rowlock.sql.ast.FileSyntax;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a {@code LOAD DATA}: one for each line of its file. */
public final class FileRows implements InsertSource {
  /** Where one field of each line goes. */
  public sealed interface Field {
    /** Into the column at this place of the table. */
    record ToColumn(int column) implements Field {}

    /** Into a slot, from which the assignment takes it to a user variable. */
    record ToVariable(int slot, Expr assignment) implements Field {}
  }

  private final Table table;
  private final Supplier<ReceivedFile> file;
  private final CharacterSet characterSet;
  private final FileMarks marks;
  private final List<Field> fields;
  private final List<Optional<Expr>> assigned;

  /**
   * @param assigned the values of the SET list, which follow those of the fields in each row
   */
  public FileRows(
      Table table,
      Supplier<ReceivedFile> file,
      CharacterSet characterSet,
      FileSyntax format,
      List<Field> fields,
      List<Optional<Expr>> assigned) {
    this.table = table;
    this.file = file;
    this.characterSet = characterSet;
    this.marks = new FileMarks(format, characterSet);
    this.fields = fields;
    this.assigned = assigned;
  }

  @Override
  public Kind kind() {
    return Kind.FILE;
  }

  /** It reads the file once just to count, so that the rows get consecutive ids and no more. */
  @Override
  public Opened open(Execution execution, RowSource input) {
    execution.attempt().requireWorker();
    long count = 0;
    FieldSplitter lines = new FieldSplitter(file.get(), marks, execution);
    for (; lines.startLine(); count++) {
      for (int i = 0; i < fields.size() && lines.hasField(); i++) {
        lines.nextField();
      }
      lines.finishLine();
    }
    lines.warnIfRanOn();
    return new Opened(count, new Reader(execution)::next);
  }

  /** Reads the file once. */
  private final class Reader {
    private final Execution execution;
    private final FieldSplitter line;
    private long rowNumber;

    Reader(Execution execution) {
      this.execution = execution;
      line = new FieldSplitter(file.get(), marks, execution);
    }

    List<Optional<Expr>> next() {
      line.startLine();
      rowNumber++;
      List<Optional<Expr>> row = new ArrayList<>(fields.size() + assigned.size());
      for (int i = 0; i < fields.size(); i++) {
        boolean missing = !line.hasField();
        if (fields.get(i) instanceof Field.ToVariable variable) {
          execution.frame()[variable.slot] =
              valueOf(missing ? null : line.nextField(), characterSet, i).value();
          execution.evaluate(variable.assignment);
        } else {
          ColumnDefinition column =
              table.column(((Field.ToColumn) fields.get(i)).column).definition();
          row.add(missing ? withoutField(column) : withField(column, line.nextField(), i));
        }
      }
      if (line.finishLine()) {
        execution.complain(LoadError.TOO_MANY_FIELDS.error(rowNumber));
      }
      row.addAll(assigned);
      return row;
    }

    private Optional<Expr> withoutField(ColumnDefinition column) {
      execution.complain(LoadError.TOO_FEW_FIELDS.error(rowNumber));
      return needsValue(column) && column.defaultValue() == null
          ? zeroOf(column)
          : Optional.empty();
    }

    private Optional<Expr> withField(ColumnDefinition column, byte @Nullable [] field, int place) {
      if (column.generated() != null) {
        return Optional.empty();
      }
      if (field == null && needsValue(column)) {
        if (column.type().kind() == TypeKind.TIMESTAMP && column.hasComputedDefault()) {
          return Optional.empty();
        }
        execution.complain(LoadError.NULL_FIELD.error(column.name(), rowNumber));
        return zeroOf(column);
      }
      return Optional.of(valueOf(field, characterSetFor(column.type()), place));
    }

    /** A column of bytes takes them as they are. A binary file has each column's own text. */
    private CharacterSet characterSetFor(SqlType type) {
      if (type.kind().isBinary() || type.kind() == TypeKind.BIT) {
        return CharacterSet.BINARY;
      }
      return characterSet == CharacterSet.BINARY && !type.kind().isString()
          ? CharacterSet.UTF8MB4
          : characterSet;
    }

    private Constant valueOf(byte @Nullable [] field, CharacterSet set, int place) {
      if (field == null) {
        return Constant.NULL;
      }
      if (set == CharacterSet.BINARY) {
        return new Constant(Value.of(field), SqlType.LONGBLOB);
      }
      String text = set.decode(field);
      if (text == null) {
        throw LoadError.INVALID_TEXT.error(set.sqlName(), place + 1, rowNumber);
      }
      return new Constant(Value.of(text), SqlType.LONGTEXT);
    }
  }

  private static boolean needsValue(ColumnDefinition column) {
    return !column.nullable() && !column.autoIncrement() && column.generated() == null;
  }

  private static Optional<Expr> zeroOf(ColumnDefinition column) {
    return Optional.of(new Constant(ValueAssignment.implicitDefault(column.type()), column.type()));
  }
}
