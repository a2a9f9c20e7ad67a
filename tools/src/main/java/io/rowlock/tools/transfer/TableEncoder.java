package io.rowlock.tools.transfer;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.tools.Printable;
import io.rowlock.tools.format.JsonOutput;
import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.remote.XLiterals;
import io.rowlock.tools.source.Field;
import io.rowlock.tools.source.InputRow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Rows for a table. A column that a row lacks gets its default; a generated one is computed anew.
 */
final class TableEncoder implements RowEncoder {
  private static final XExpr.Expr NULL = RowEncoder.literal(XLiterals.NULL);
  private static final XExpr.Expr DEFAULT =
      XExpr.Expr.newBuilder()
          .setType(XExpr.Expr.Type.OPERATOR)
          .setOperator(XExpr.Operator.newBuilder().setName("default"))
          .build();

  private final List<TableColumn> written;
  private final ColumnFinder matcher;
  private final FieldValues values;
  private final boolean skipUnknown;

  TableEncoder(List<TableColumn> columns, FieldValues values, boolean skipUnknown) {
    this.written = columns.stream().filter(column -> !column.generated()).toList();
    this.matcher = new ColumnFinder(columns);
    this.values = values;
    this.skipUnknown = skipUnknown;
  }

  static String unknown(String name) {
    return "the table has no column "
        + Printable.quoted(name)
        + "; --skip-unknown-columns leaves it out";
  }

  @Override
  public XCrud.Insert.Builder insert() {
    XCrud.Insert.Builder insert = XCrud.Insert.newBuilder().setDataModel(XCrud.DataModel.TABLE);
    written.forEach(column -> insert.addProjectionBuilder().setName(column.name()));
    return insert;
  }

  @Override
  public XCrud.Insert.TypedRow encode(InputRow row) throws BadRow {
    Map<String, Field> byColumn = byColumn(row);
    Field jsonNulls = row.fields().get(JsonOutput.JSON_NULLS);
    XCrud.Insert.TypedRow.Builder encoded = XCrud.Insert.TypedRow.newBuilder();
    for (TableColumn column : written) {
      Field field = byColumn.get(column.name());
      if (field == null) {
        encoded.addField(DEFAULT);
      } else if (field.kind() != Field.Kind.NULL) {
        encoded.addField(valueOf(column, field));
      } else if (column.type() == ValueType.JSON
          && jsonNulls != null
          && jsonNulls.text().contains(JsonOutput.quote(column.name()))) {
        encoded.addField(RowEncoder.literal(XLiterals.text("null")));
      } else {
        encoded.addField(NULL);
      }
    }
    return encoded.build();
  }

  private Map<String, Field> byColumn(InputRow row) throws BadRow {
    Map<String, Field> byColumn = new HashMap<>();
    for (Map.Entry<String, Field> field : row.fields().entrySet()) {
      TableColumn column = matcher.find(field.getKey());
      if (column == null && !skipUnknown && !field.getKey().equals(JsonOutput.JSON_NULLS)) {
        throw new BadRow(unknown(field.getKey()));
      } else if (column != null && byColumn.put(column.name(), field.getValue()) != null) {
        throw new BadRow("the row has two values for column " + column.name());
      }
    }
    if (byColumn.isEmpty() && !row.fields().isEmpty()) {
      throw new BadRow("the row has no column of the table");
    }
    return byColumn;
  }

  /** An empty cell is NULL where that may be, and else the empty string or the default. */
  private XExpr.Expr valueOf(TableColumn column, Field field) throws BadRow {
    boolean string = column.type() == ValueType.TEXT || column.type() == ValueType.BINARY;
    boolean empty =
        field.kind() == Field.Kind.BLANK
            || (!string && field.kind() == Field.Kind.CELL && field.text().isBlank());
    if (!empty) {
      return RowEncoder.literal(values.scalar(column.name(), column.type(), field));
    } else if (column.nullable()) {
      return NULL;
    } else if (column.defaulted()) {
      return DEFAULT;
    } else if (string) {
      return RowEncoder.literal(XLiterals.text(""));
    }
    throw new BadRow("column " + column.name() + " is empty, and has no default");
  }
}
