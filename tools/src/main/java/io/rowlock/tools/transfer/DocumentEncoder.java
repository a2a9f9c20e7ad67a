package io.rowlock.tools.transfer;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.tools.format.JsonOutput;
import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.source.Field;
import io.rowlock.tools.source.InputRow;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Documents for a collection. The server gives an id to one that has none.
 *
 * @param cellTypes those of a delimited file's columns. A file whose only column is {@code doc}, as
 *     in an export, has whole documents in it
 */
record DocumentEncoder(Map<String, ValueType> cellTypes, FieldValues values) implements RowEncoder {
  static final String DOCUMENT = "doc";
  static final String ID = "_id";

  @Override
  public XCrud.Insert.Builder insert() {
    return XCrud.Insert.newBuilder().setDataModel(XCrud.DataModel.DOCUMENT);
  }

  @Override
  public XCrud.Insert.TypedRow encode(InputRow row) throws BadRow {
    return XCrud.Insert.TypedRow.newBuilder()
        .addField(RowEncoder.literal(FieldValues.json(documentOf(row))))
        .build();
  }

  private String documentOf(InputRow row) throws BadRow {
    Field whole = row.fields().get(DOCUMENT);
    if (whole != null && cellTypes.keySet().equals(Set.of(DOCUMENT))) {
      if (!whole.text().startsWith("{")) {
        throw new BadRow(DOCUMENT, whole, "is not a JSON object");
      }
      return whole.text();
    }
    StringJoiner document = new StringJoiner(",", "{", "}");
    for (Map.Entry<String, Field> member : row.fields().entrySet()) {
      String value = valueOf(member.getKey(), member.getValue());
      if (!(value.equals("null") && member.getKey().equals(ID))) {
        document.add(JsonOutput.quote(member.getKey()) + ":" + value);
      }
    }
    return document.toString();
  }

  private String valueOf(String name, Field field) throws BadRow {
    ValueType type = cellTypes.getOrDefault(name, ValueType.TEXT);
    return switch (field.kind()) {
      case BLANK, NULL -> "null";
      case JSON -> field.text();
      case STRING -> JsonOutput.quote(field.text());
      case CELL ->
          type == ValueType.TEXT || field.isWritten() ? values.member(name, type, field) : "null";
    };
  }
}
