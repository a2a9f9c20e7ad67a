package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.PathLeg;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.List;

/** The small syntax trees that translations are made of. */
final class Trees {
  static final Expression.Column DOCUMENT = Expression.column(TableDefinition.DOCUMENT);

  static final String ID_PATH = "$." + TableDefinition.DOCUMENT_ID;
  static final Expression DOCUMENT_ID = extract(DOCUMENT, ID_PATH);

  /** Leaves room for two query blocks, so that the text of a view can be parsed again. */
  static final int MAX_DEPTH = Parser.MAX_DEPTH - 8;

  private Trees() {}

  static Expression.Literal literal(Constant constant) {
    return new Expression.Literal(constant.value(), constant.type());
  }

  static Expression.Literal text(String text) {
    return literal(Constant.of(text));
  }

  static Expression.Literal json(JsonValue value) {
    return new Expression.Literal(Value.of(value), SqlType.JSON);
  }

  static Expression extract(Expression document, String path) {
    return Expression.call("json_extract", document, text(path));
  }

  static Expression not(Expression condition) {
    return Expression.call("not", condition);
  }

  /** A document path as SQL's functions take it. No items, or one empty member, is {@code $}. */
  static String path(List<XExpr.DocumentPathItem> items) {
    if (isRoot(items)) {
      return "$";
    }
    StringBuilder path = new StringBuilder("$");
    for (XExpr.DocumentPathItem item : items) {
      PathLeg leg =
          switch (item.getType()) {
            case MEMBER -> member(item);
            case MEMBER_ASTERISK -> PathLeg.Wildcard.MEMBERS;
            case ARRAY_INDEX -> new PathLeg.Cell(Integer.toUnsignedLong(item.getIndex()));
            case ARRAY_INDEX_ASTERISK -> PathLeg.Wildcard.CELLS;
            case DOUBLE_ASTERISK -> PathLeg.Wildcard.DESCENDANTS;
          };
      path.append(leg.text());
    }
    return path.toString();
  }

  static boolean isRoot(List<XExpr.DocumentPathItem> items) {
    return items.isEmpty() || (items.size() == 1 && isMember(items.get(0), ""));
  }

  static boolean isMember(XExpr.DocumentPathItem item, String name) {
    return item.getType() == XExpr.DocumentPathItem.Type.MEMBER && item.getValue().equals(name);
  }

  static QualifiedName name(XCrud.Collection collection) {
    if (collection.getName().isEmpty()) {
      throw XError.BAD_COLLECTION.error();
    }
    return QualifiedName.of(
        collection.getSchema().isEmpty() ? null : collection.getSchema(), collection.getName());
  }

  /** Whatever walks a tree recurses, and relies on this. */
  static Expression shallow(Expression tree) {
    requireDepth(tree, MAX_DEPTH);
    return tree;
  }

  private static void requireDepth(Expression tree, int levelsLeft) {
    if (levelsLeft == 0) {
      throw SyntaxError.TOO_DEEP.error(MAX_DEPTH);
    }
    for (Expression child : tree.children()) {
      requireDepth(child, levelsLeft - 1);
    }
  }

  private static PathLeg member(XExpr.DocumentPathItem item) {
    String name = Scalars.text(item.getValueBytes(), "a document path");
    if (name.isEmpty()) {
      throw XError.BAD_PATH.error("a member has no name");
    }
    return new PathLeg.Member(name);
  }
}
