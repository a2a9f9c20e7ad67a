package io.rowlock.tools.transfer;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.tools.source.InputRow;

/** Makes a file's rows into those of an Insert message. */
interface RowEncoder {
  /** The message, with no rows and no table yet. */
  XCrud.Insert.Builder insert();

  XCrud.Insert.TypedRow encode(InputRow row) throws BadRow;

  static XExpr.Expr literal(XData.Scalar value) {
    return XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.LITERAL).setLiteral(value).build();
  }
}
