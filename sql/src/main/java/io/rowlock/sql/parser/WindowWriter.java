package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Window;
import java.util.Locale;

/** Prints window functions and their windows. */
record WindowWriter(SqlText out) {
  void write(Expression.WindowCall call) {
    out.add(call.name()).add("(");
    out.addIf(
        call.name().equals("count") && call.arguments().isEmpty(), out.hasNotation() ? "0" : "*");
    out.list("", call.arguments(), new ExpressionWriter(out)::write).add(") over ");
    Window window = call.window();
    if (window.base() != null && window.isBare()) {
      out.name(window.base());
    } else {
      bracketed(window);
    }
  }

  void write(Window.Named named) {
    out.name(named.name()).add(" as ");
    bracketed(named.window());
  }

  private void bracketed(Window window) {
    ExpressionWriter expressions = new ExpressionWriter(out);
    out.add("(");
    String gap = "";
    if (window.base() != null) {
      out.name(window.base());
      gap = " ";
    }
    out.list(gap + "partition by ", window.partitionBy(), expressions::write);
    gap = window.partitionBy().isEmpty() ? gap : " ";
    out.list(gap + "order by ", window.orderBy(), expressions::ordering);
    gap = window.orderBy().isEmpty() ? gap : " ";
    Window.Frame frame = window.frame();
    if (frame != null) {
      out.add(gap).words(frame.unit());
      bound(" between ", frame.start());
      bound(" and ", frame.end());
    }
    out.add(")");
  }

  private void bound(String prefix, Window.Boundary bound) {
    out.add(prefix).addIf(bound.intervalUnit() != null, "interval ");
    if (bound.offset() != null) {
      new ExpressionWriter(out).write(bound.offset());
      out.add(" ");
    }
    if (bound.intervalUnit() != null) {
      out.add(bound.intervalUnit().toLowerCase(Locale.ROOT)).add(" ");
    }
    out.words(bound.kind());
  }
}
