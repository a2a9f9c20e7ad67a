package io.rowlock.xplugin.admin;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.reply.Columns;
import java.util.List;

/** The rows that an admin command answers with. They are few, and all in memory. */
record AdminRows(List<ResultColumn> columns, List<Value[]> rows) {
  /** The answer of a command that has no result set. */
  static final AdminRows NONE = new AdminRows(List.of(), List.of());

  static ResultColumn text(String name) {
    return ResultColumn.of(name, SqlType.TEXT);
  }

  void write(ByteBuf out, boolean compact) {
    if (!columns.isEmpty()) {
      columns.forEach(column -> Columns.PLAIN.describe(column, compact).write(out));
      Columns.PLAIN.writeRows(out, columns, rows);
      ServerMessage.FETCH_DONE.write(out);
    }
    ServerMessage.STMT_EXECUTE_OK.write(out);
  }
}
