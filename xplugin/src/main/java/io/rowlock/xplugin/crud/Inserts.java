package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;

/** Translates Insert, and gives each document that has no {@code _id} a new one. */
final class Inserts {
  private static final String ID = TableDefinition.DOCUMENT_ID;

  private final XCrud.Insert insert;
  private final Expressions expressions;
  private final Supplier<String> newId;

  /** Many rows may name one argument, which must not become a tree for each of them. */
  private final IdentityHashMap<Value.Text, JsonValue> parsedArguments = new IdentityHashMap<>(1);

  private final List<String> generatedIds = new ArrayList<>();

  Inserts(XCrud.Insert insert, Placeholders placeholders, Supplier<String> newId) {
    this.insert = insert;
    this.expressions = new Expressions(placeholders, insert.getDataModel());
    this.newId = newId;
  }

  Write translate() {
    if (insert.getRowCount() == 0) {
      throw XError.NO_ROWS.error();
    }
    boolean documents = expressions.ofDocuments();
    if (documents && insert.getProjectionCount() > 0) {
      throw XError.BAD_PROJECTION.error("Invalid projection for document operation");
    }
    if (!documents && insert.getUpsert()) {
      throw XError.UPSERT_OF_TABLE.error();
    }
    List<String> columns =
        documents
            ? List.of(TableDefinition.DOCUMENT)
            : insert.getProjectionList().stream().map(XCrud.Column::getName).toList();
    List<List<Expression>> rows = new ArrayList<>(insert.getRowCount());
    for (XCrud.Insert.TypedRow row : insert.getRowList()) {
      if (row.getFieldCount() == 0
          || (!columns.isEmpty() && row.getFieldCount() != columns.size())) {
        throw XError.ROW_WIDTH.error();
      }
      rows.add(
          documents
              ? List.of(document(row.getField(0)))
              : row.getFieldList().stream().map(expressions::translate).toList());
    }
    Write.OnDuplicate onDuplicate =
        insert.getUpsert() ? new Write.OnDuplicate.Upsert(List.of()) : new Write.OnDuplicate.Fail();
    return new Write.Insert(
        Trees.name(insert.getCollection()),
        columns,
        new Write.Source.Rows(rows),
        false,
        onDuplicate,
        List.of());
  }

  /** Those that {@link #translate} made, in the order of their documents. */
  List<String> generatedIds() {
    return generatedIds;
  }

  /** Whatever is no object stays as it is, for the table to refuse. */
  private Expression document(XExpr.Expr field) {
    Expression value = expressions.translate(field);
    if (value instanceof Expression.Literal literal) {
      JsonValue json =
          literal.value() instanceof Value.Text text
              ? parse(text, field)
              : Expressions.constantJson(literal);
      if (json instanceof JsonObject object) {
        return Trees.json(
            object.get(ID) == null ? object.with(ID, JsonValue.of(generateId())) : object);
      }
    } else if (field.getType() == XExpr.Expr.Type.OBJECT
        && field.getObject().getFldList().stream()
            .noneMatch(member -> member.getKey().equals(ID))) {
      return Expression.call(
          "json_set", value, Trees.text(Trees.ID_PATH), Trees.text(generateId()));
    }
    return value;
  }

  private JsonValue parse(Value.Text text, XExpr.Expr field) {
    return field.getType() == XExpr.Expr.Type.PLACEHOLDER
        ? parsedArguments.computeIfAbsent(text, same -> JsonParser.parse(text.text()))
        : JsonParser.parse(text.text());
  }

  private String generateId() {
    String id = newId.get();
    generatedIds.add(id);
    return id;
  }
}
