package io.rowlock.query.bind;

import io.rowlock.query.exec.window.WindowFunction;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Window;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Aggregates;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The window functions of one query block. One that is written twice is computed once, and those
 * with the same partitions and order are computed in one pass.
 */
final class WindowList {
  private record Keys(List<Expression> partitionBy, List<Ordering> orderBy) {}

  private record Pass(
      List<Bound> partitionBy, List<OrderItem> order, List<Logical.WindowCall> calls) {}

  private final Binding binding;
  private final List<Window.Named> definitions;
  private final NamedWindows named;
  private final Map<Keys, Pass> passes = new LinkedHashMap<>(0);
  private final Map<Expression.WindowCall, Bound> results = new HashMap<>(0);

  /** Keys that differ at each evaluation. A pass before all others computes them once. */
  private final List<Logical.WindowCall> volatileKeys = new ArrayList<>(0);

  private final List<Bound> inputs = new ArrayList<>(0);
  private final BitSet slots = new BitSet(0);

  WindowList(Binding binding, List<Window.Named> definitions) {
    this.binding = binding;
    this.definitions = definitions;
    definitions.forEach(each -> binding.countWindow());
    named = new NamedWindows(definitions);
  }

  /**
   * @param binder for its arguments and keys
   */
  Bound add(Expression.WindowCall syntax, Binder binder) {
    Bound result = results.get(syntax);
    if (result == null) {
      Window.Named window = named.resolve(syntax.window());
      Pass pass = passOf(window, binder);
      List<Bound> arguments = new ArrayList<>();
      WindowFunction function = function(syntax, frameOf(window, pass, binder), binder, arguments);
      inputs.addAll(arguments);
      result = addTo(pass.calls, function, arguments, () -> SqlWriter.write(syntax));
      results.put(syntax, result);
    }
    return result;
  }

  /** Checks the named windows too that no function uses. */
  void checkDefinitions(Binder binder) {
    for (Window.Named definition : definitions) {
      Window.Named window = named.resolve(definition);
      frameOf(window, passOf(window, binder), binder);
    }
  }

  /** Those that hold the results. */
  BitSet slots() {
    return slots;
  }

  /** All that the functions and their windows compute from a row. */
  List<Bound> inputs() {
    return inputs;
  }

  /** The rows with the functions' results added. */
  Logical over(Logical input) {
    Logical rows =
        volatileKeys.isEmpty()
            ? input
            : new Logical.Windows(input, List.of(), List.of(), volatileKeys);
    for (Pass pass : passes.values()) {
      rows =
          pass.calls.isEmpty()
              ? rows
              : new Logical.Windows(rows, pass.partitionBy, pass.order, pass.calls);
    }
    return rows;
  }

  private Pass passOf(Window.Named named, Binder binder) {
    Window window = named.window();
    Keys keys = new Keys(window.partitionBy(), window.orderBy());
    Pass pass = passes.get(keys);
    if (pass == null) {
      binding.countWindow();
      Binder partition = binder.in("window partition by");
      Binder order = binder.in("window order by");
      pass =
          new Pass(
              ShortLists.map(window.partitionBy(), key -> key(key, named.name(), partition)),
              ShortLists.map(
                  window.orderBy(),
                  item ->
                      new OrderItem(
                          key(item.expression(), named.name(), order),
                          item.descending(),
                          item.nullsFirst())),
              new ArrayList<>());
      passes.put(keys, pass);
    }
    return pass;
  }

  private Bound key(Expression syntax, String window, Binder binder) {
    if (Binder.isPosition(syntax)) {
      throw WindowError.POSITION_AS_KEY.error(window);
    }
    if (syntax.parts().anyMatch(Expression.WindowCall.class::isInstance)) {
      throw WindowError.NESTED.error(window);
    }
    Bound key = binder.bind(syntax);
    inputs.add(key);
    return key.isVolatile()
        ? addTo(
            volatileKeys,
            WindowFunction.current(key.expr()),
            List.of(key),
            () -> SqlWriter.write(syntax))
        : key;
  }

  private Bound addTo(
      List<Logical.WindowCall> calls,
      WindowFunction function,
      List<Bound> arguments,
      Supplier<String> name) {
    Slot slot = new Slot(binding.allocate(1), function.type(), function.nullable());
    slots.set(slot.index());
    binding.meanings.names().put(slot.index(), name);
    calls.add(new Logical.WindowCall(function, arguments, slot));
    return Bound.of(slot);
  }

  private static FrameBinder.Edges frameOf(Window.Named window, Pass pass, Binder binder) {
    return new FrameBinder(binder, window.name(), pass.order)
        .bind(Objects.requireNonNullElse(window.window().frame(), Window.Frame.DEFAULT));
  }

  /**
   * @param values is given the arguments that are computed from each row
   */
  private static WindowFunction function(
      Expression.WindowCall call, FrameBinder.Edges frame, Binder binder, List<Bound> values) {
    String name = call.name();
    List<Expression> arguments = call.arguments();
    Function<Expression, Expr> value =
        argument -> {
          values.add(binder.bind(argument));
          return values.get(values.size() - 1).expr();
        };
    return switch (name) {
      case "row_number" -> WindowFunction.rowNumber();
      case "rank" -> WindowFunction.rank();
      case "dense_rank" -> WindowFunction.denseRank();
      case "percent_rank" -> WindowFunction.percentRank();
      case "cume_dist" -> WindowFunction.cumulativeDistribution();
      case "ntile" -> WindowFunction.ntile(count(call, 0, 1, binder));
      case "lag", "lead" ->
          shifted(
              value.apply(arguments.get(0)),
              (name.equals("lag") ? -1 : 1)
                  * (arguments.size() > 1 ? count(call, 1, 0, binder) : 1),
              arguments.size() > 2 ? value.apply(arguments.get(2)) : Constant.NULL);
      case "first_value" ->
          WindowFunction.nthValue(value.apply(arguments.get(0)), 1, frame.start(), frame.end());
      case "nth_value" ->
          WindowFunction.nthValue(
              value.apply(arguments.get(0)), count(call, 1, 1, binder), frame.start(), frame.end());
      case "last_value" ->
          WindowFunction.lastValue(value.apply(arguments.get(0)), frame.start(), frame.end());
      default -> {
        List<Expr> operands = ShortLists.map(arguments, value);
        yield WindowFunction.aggregate(
            Aggregates.of(name, operands), operands, frame.start(), frame.end());
      }
    };
  }

  private static WindowFunction shifted(Expr value, long rows, Expr fallback) {
    SqlType type = CommonColumn.slotFor(List.of(value, fallback), 0).type();
    return WindowFunction.shifted(
        CommonColumn.widen(value, type), rows, CommonColumn.widen(fallback, type));
  }

  private static long count(Expression.WindowCall call, int argument, long least, Binder binder) {
    Supplier<QueryException> refusal = () -> PlanError.BAD_ARGUMENT.error(call.name());
    long count = binder.count(call.arguments().get(argument), 1, refusal);
    if (count < least) {
      throw refusal.get();
    }
    return count;
  }
}
