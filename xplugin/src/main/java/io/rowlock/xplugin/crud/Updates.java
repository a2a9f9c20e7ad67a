package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.List;

/** Translates Update. */
final class Updates {

  private final XCrud.Update update;
  private final Expressions expressions;

  Updates(XCrud.Update update, Placeholders placeholders) {
    this.update = update;
    this.expressions = new Expressions(placeholders, update.getDataModel());
  }

  Write translate() {
    if (update.getOperationCount() == 0) {
      throw XError.BAD_UPDATE.error("Invalid update expression list");
    }
    return new Write.Update(
        List.of(),
        List.of(),
        new TableReference.Named(Trees.name(update.getCollection())),
        expressions.ofDocuments()
            ? List.of(new Assignment(Trees.DOCUMENT, newDocument()))
            : assignments(),
        update.hasCriteria() ? expressions.translate(update.getCriteria()) : null,
        Clauses.order(expressions, update.getOrderList()),
        Clauses.withoutOffset(
            Clauses.limit(
                expressions,
                update.hasLimit() ? update.getLimit() : null,
                update.hasLimitExpr() ? update.getLimitExpr() : null)),
        false,
        List.of());
  }

  /** One expression, so that every value is computed from the old document. */
  private Expression newDocument() {
    boolean mayChangeId = false;
    for (XCrud.UpdateOperation operation : update.getOperationList()) {
      XExpr.ColumnIdentifier source = operation.getSource();
      List<XExpr.DocumentPathItem> path = source.getDocumentPathList();
      if (operation.getOperation() == XCrud.UpdateOperation.Type.SET) {
        throw XError.BAD_UPDATE_TYPE.error();
      }
      if (isQualified(source) || !source.getName().isEmpty()) {
        throw XError.BAD_UPDATE_COLUMN.error();
      }
      if (Trees.isRoot(path)) {
        mayChangeId = true;
      } else if (path.get(0).getType() != XExpr.DocumentPathItem.Type.MEMBER) {
        throw XError.BAD_UPDATE_MEMBER.error();
      } else if (Trees.isMember(path.get(0), TableDefinition.DOCUMENT_ID)) {
        if (path.size() == 1) {
          throw XError.UPDATE_OF_ID.error();
        }
        mayChangeId = true;
      }
    }
    Expression edited = edit(Trees.DOCUMENT, update.getOperationList());
    return Trees.shallow(
        mayChangeId
            ? Expression.call("json_set", edited, Trees.text(Trees.ID_PATH), Trees.DOCUMENT_ID)
            : edited);
  }

  private List<Assignment> assignments() {
    List<XCrud.UpdateOperation> operations = update.getOperationList();
    List<Assignment> assignments = new ArrayList<>();
    for (int start = 0, end; start < operations.size(); start = end) {
      XCrud.UpdateOperation first = operations.get(start);
      Expression.Column column = Expression.column(columnOf(first));
      end = start + 1;
      while (!isSet(first)
          && end < operations.size()
          && !isSet(operations.get(end))
          && columnOf(operations.get(end)).equals(column.name())) {
        end++;
      }
      assignments.add(
          new Assignment(
              column,
              Trees.shallow(
                  isSet(first) ? valueOf(first) : edit(column, operations.subList(start, end)))));
    }
    return assignments;
  }

  private static boolean isSet(XCrud.UpdateOperation operation) {
    return operation.getOperation() == XCrud.UpdateOperation.Type.SET;
  }

  private static boolean isQualified(XExpr.ColumnIdentifier source) {
    return !source.getSchemaName().isEmpty() || !source.getTableName().isEmpty();
  }

  private static String columnOf(XCrud.UpdateOperation operation) {
    XExpr.ColumnIdentifier source = operation.getSource();
    if (isQualified(source)
        || source.getName().isEmpty()
        || (isSet(operation) && source.getDocumentPathCount() > 0)) {
      throw XError.BAD_UPDATE_COLUMN.error();
    }
    return source.getName();
  }

  /** A run of operations of one type is one call, which keeps the tree shallow. */
  private Expression edit(Expression original, List<XCrud.UpdateOperation> operations) {
    Expression edited = original;
    for (int next = 0; next < operations.size(); ) {
      XCrud.UpdateOperation.Type type = operations.get(next).getOperation();
      List<Expression> arguments = new ArrayList<>(List.of(edited));
      while (next < operations.size() && operations.get(next).getOperation() == type) {
        arguments.addAll(argumentsOf(operations.get(next++)));
      }
      edited = new Expression.Call(functionOf(type), arguments);
    }
    return edited;
  }

  private static String functionOf(XCrud.UpdateOperation.Type type) {
    return switch (type) {
      case ITEM_SET -> "json_set";
      case ITEM_REPLACE -> "json_replace";
      case ITEM_REMOVE -> "json_remove";
      case ARRAY_INSERT -> "json_array_insert";
      case ARRAY_APPEND -> "json_array_append";
      case ITEM_MERGE -> "json_merge_preserve";
      case MERGE_PATCH -> "json_merge_patch";
      case SET -> throw XError.BAD_UPDATE_TYPE.error();
    };
  }

  private List<Expression> argumentsOf(XCrud.UpdateOperation operation) {
    List<XExpr.DocumentPathItem> path = operation.getSource().getDocumentPathList();
    return switch (operation.getOperation()) {
      case ITEM_REMOVE -> {
        if (operation.hasValue()) {
          throw XError.BAD_UPDATE.error("Unexpected value argument for ITEM_REMOVE operation");
        }
        yield List.of(Trees.text(Trees.path(path)));
      }
      case ITEM_MERGE, MERGE_PATCH -> {
        if (!Trees.isRoot(path)) {
          throw XError.BAD_UPDATE.error(
              "Unexpected source for " + operation.getOperation() + " operation");
        }
        yield List.of(valueOf(operation));
      }
      default -> List.of(Trees.text(Trees.path(path)), valueOf(operation));
    };
  }

  private Expression valueOf(XCrud.UpdateOperation operation) {
    if (!operation.hasValue()) {
      throw expressions.ofDocuments()
          ? XError.BAD_UPDATE.error("Invalid update expression list")
          : XError.MISSING_OPERAND.error("An update operation has no value");
    }
    return expressions.value(operation.getValue());
  }
}
