package io.rowlock.query.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.object.ObjectError;
import io.rowlock.query.table.RowDecoder;
import io.rowlock.query.table.Table;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A collection. The key is the document's {@code _id}, and the value its JSON text. */
public final class DocumentLayout implements Layout {
  private final Table table;
  private final int document;
  private final int id;
  private final RowDecoder idDecoder;
  private final RowDecoder documentDecoder;

  public DocumentLayout(Table table) {
    this.table = table;
    document = table.definition().columnIndex(TableDefinition.DOCUMENT);
    id = table.definition().columnIndex(TableDefinition.DOCUMENT_ID);
    idDecoder = decoderOf(id);
    documentDecoder = decoderOf(document);
  }

  @Override
  public byte[] rowKeyOf(DataObject key) {
    if (key.type() != TypeCode.STRING) {
      return ColumnLayout.noRow();
    }
    String text = key.asString();
    boolean binary = table.primaryKey().type(0).kind().isBinary();
    return table.primaryKey().type(0).kind().isString()
        ? ColumnLayout.boundedKey(
            table
                .primaryKey()
                .prefix(List.of(binary ? Value.of(text.getBytes(UTF_8)) : Value.of(text))))
        : ColumnLayout.noRow();
  }

  @Override
  public Value[] rowOf(DataObject key, Entry entry, Environment env) {
    env.charge(entry.value().size());
    Value[] row = table.newRow();
    row[document] = Value.of(documentOf(key, entry.value()));
    table.complete(row, 1, env);
    if (!Arrays.equals(table.primaryKey().keyOf(row), rowKeyOf(key))) {
      throw ObjectError.OTHER_ID.error(key);
    }
    return row;
  }

  @Override
  public DataObject keyOf(byte[] storedRow) {
    return DataObject.ofString(idDecoder.decode(storedRow)[id].text());
  }

  @Override
  public Entry entryOf(byte[] storedRow) {
    return new Entry(
        DataObject.ofString(documentDecoder.decode(storedRow)[document].text()), Entry.NEVER);
  }

  /** As JSON, so spacing and the order of members do not count. */
  @Override
  public boolean matches(DataObject key, DataObject actual, DataObject expected) {
    return actual.equals(expected)
        || JsonParser.parse(actual.asString()).equals(documentOf(key, expected));
  }

  private JsonObject documentOf(DataObject key, DataObject value) {
    if (key.type() != TypeCode.STRING) {
      throw ObjectError.KEY_NOT_STRING.error(table.definition().name(), key.type());
    }
    if (value.type() != TypeCode.STRING
        || !(JsonParser.parse(value.asString()) instanceof JsonObject object)) {
      throw ObjectError.VALUE_NOT_JSON.error(table.definition().name());
    }
    return object.get(TableDefinition.DOCUMENT_ID) == null
        ? object.with(TableDefinition.DOCUMENT_ID, JsonValue.of(key.asString()))
        : object;
  }

  private RowDecoder decoderOf(int column) {
    BitSet wanted = new BitSet();
    wanted.set(column);
    return table.decoder(wanted);
  }
}
