package io.rowlock.query.bind;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.query.table.TableError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Parameter;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Resolves the names in the expressions of one clause, and finds their types. Immutable. */
final class Binder {

  private static final int MAX_COLUMNS = 4096;

  /** A longer IN list, or a longer OR, is searched quickly only if its values are known. */
  private static final int MAX_OPEN_OPERANDS = 16;

  /**
   * What a clause may use besides columns.
   *
   * @param selected the select list, whose names it finds
   * @param selectedFirst whether those come before the columns of tables
   * @param aliases those of the select list that its subqueries find
   * @param aggregates null where aggregates are not allowed
   * @param inserted for {@code VALUES(column)}
   */
  private record Extras(
      List<BoundQuery.Output> selected,
      boolean selectedFirst,
      List<BoundQuery.Output> aliases,
      @Nullable AggregateList aggregates,
      @Nullable UnaryOperator<ScopeColumn> inserted) {}

  final Binding binding;
  final Namespace namespace;
  final Scope scope;

  private final String clause;
  private final Extras extras;

  Binder(Binding binding, Namespace namespace, Scope scope, String clause) {
    this(binding, namespace, scope, clause, new Extras(List.of(), false, List.of(), null, null));
  }

  private Binder(Binding binding, Namespace namespace, Scope scope, String clause, Extras extras) {
    this.binding = binding;
    this.namespace = namespace;
    this.scope = scope;
    this.clause = clause;
    this.extras = extras;
  }

  /**
   * @param other as error messages call it
   */
  Binder in(String other) {
    return new Binder(binding, namespace, scope, other, extras);
  }

  Binder seeing(List<BoundQuery.Output> selected, boolean first) {
    return with(new Extras(selected, first, selected, extras.aggregates, extras.inserted));
  }

  Binder collecting(@Nullable AggregateList aggregates) {
    return with(
        new Extras(
            extras.selected, extras.selectedFirst, extras.aliases, aggregates, extras.inserted));
  }

  Binder withInserted(UnaryOperator<ScopeColumn> inserted) {
    return with(
        new Extras(
            extras.selected, extras.selectedFirst, extras.aliases, extras.aggregates, inserted));
  }

  /** What a subquery of this clause can name: the columns, and after them the aliases. */
  Scope scopeForSubquery() {
    ScopeColumn.Owner none = new ScopeColumn.Owner("", "", "");
    return extras.aliases.isEmpty()
        ? scope
        : scope.within(
            Scope.of(
                extras.aliases.stream()
                    .map(alias -> ScopeColumn.computed(none, alias.name(), alias.value()))
                    .toList(),
                scope.outer()));
  }

  List<Bound> bindAll(List<Expression> expressions) {
    List<Bound> bounds = new ArrayList<>(expressions.size());
    for (Expression expression : expressions) {
      bounds.add(bind(expression));
    }
    return bounds;
  }

  /** The conjuncts of a condition; none if there is no condition. */
  List<Bound> conditions(@Nullable Expression condition) {
    if (condition == null) {
      return List.of();
    }
    List<Bound> conjuncts = new ArrayList<>(2);
    for (Expression part :
        condition instanceof Expression.Call call && call.name().equals("and")
            ? call.arguments()
            : List.of(condition)) {
      conjuncts.addAll(
          (Subqueries.isTest(part) && !namespace.checksRows()
                  ? new Subqueries(this).joinable(part)
                  : bind(part, ExpressionPosition.CONDITION))
              .conjuncts());
    }
    return conjuncts;
  }

  List<BoundQuery.Output> outputs(List<SelectItem> items) {
    List<BoundQuery.Output> outputs = new ArrayList<>(items.size());
    for (SelectItem item : items) {
      if (item instanceof SelectItem.AllColumns all) {
        scope
            .expand(all.table())
            .forEach(
                column -> outputs.add(new BoundQuery.Output(column.name(), read(column), column)));
      } else if (item instanceof SelectItem.Single single) {
        ScopeColumn source =
            single.expression() instanceof Expression.Column name && local(name) == null
                ? scope.findHere(name, clause)
                : null;
        // MySQL's information_schema is made of views, which spell their own column names.
        boolean respelt =
            source != null
                && single.alias() == null
                && source.owner().schema().equalsIgnoreCase("information_schema");
        Bound value =
            with(new Extras(
                    extras.selected,
                    extras.selectedFirst,
                    outputs,
                    extras.aggregates,
                    extras.inserted))
                .bind(single.expression());
        outputs.add(
            new BoundQuery.Output(
                source != null && respelt ? source.name() : single.label(), value, source));
      }
      if (outputs.size() > MAX_COLUMNS) {
        throw PlanError.TOO_MANY_COLUMNS.error();
      }
    }
    return outputs;
  }

  /** An item of ORDER BY or GROUP BY, where a number is a place in the select list. */
  Bound bindOrdinal(Expression expression, boolean preferSelected) {
    if (expression instanceof Expression.Literal literal
        && literal.value() instanceof Value.Int place
        && literal.type().kind() != TypeKind.BOOLEAN
        && place.value() >= 0
        && !extras.selected.isEmpty()) {
      if (place.value() < 1 || place.value() > extras.selected.size()) {
        throw CatalogError.UNKNOWN_COLUMN.error(place.value(), clause);
      }
      return extras.selected.get((int) place.value() - 1).value();
    }
    Bound selected =
        preferSelected && expression instanceof Expression.Column name ? selected(name) : null;
    return selected != null ? selected : bind(expression);
  }

  List<OrderItem> order(List<Ordering> orderings) {
    Binder binder = in("order clause");
    return ShortLists.map(
        orderings,
        item ->
            new OrderItem(
                binder.bindOrdinal(item.expression(), true), item.descending(), item.nullsFirst()));
  }

  RowLimit rowLimit(@Nullable Limit limit) {
    return limit == null
        ? RowLimit.ALL
        : new RowLimit(count(limit.offset(), 0), count(limit.count(), Long.MAX_VALUE));
  }

  Bound bind(Expression expression) {
    return bind(expression, ExpressionPosition.OTHER);
  }

  Bound bind(Expression expression, ExpressionPosition position) {
    binding.countPart();
    PlanContext context = binding.context;
    if (expression instanceof Expression.Literal literal) {
      return constant(literal.value(), isThin() ? ThinTyping.typeOf(literal) : literal.type());
    } else if (expression instanceof Expression.Column column) {
      return column(column);
    } else if (expression instanceof Expression.Call call) {
      return RowComparisons.appliesTo(call)
          ? RowComparisons.bind(call, this)
          : isThin()
              ? ThinTyping.call(call.name(), bindAll(call.arguments()), this::call)
              : call(call.name(), operandsOf(call, position));
    } else if (expression instanceof Expression.Parameter parameter) {
      return argument(parameter.index(), position);
    } else if (expression instanceof Expression.Cast cast) {
      Bound operand = bind(cast.operand());
      return Bound.call(
          Functions.cast(operand.expr(), cast.type()),
          Bound.CAST,
          List.of(operand),
          Bound.Stability.PURE);
    } else if (expression instanceof Expression.Aggregate aggregate) {
      if (extras.aggregates == null) {
        throw PlanError.MISPLACED_AGGREGATE.error();
      }
      BitSet results = extras.aggregates.slots();
      List<BoundQuery.Output> plain =
          extras.selected.stream().filter(output -> !output.value().reads(results)).toList();
      return extras.aggregates.add(aggregate, seeing(plain, false).collecting(null));
    } else if (expression instanceof Expression.Subquery subquery) {
      return new Subqueries(this).scalar(subquery.query());
    } else if (expression instanceof Expression.Exists
        || expression instanceof Expression.Quantified) {
      return new Subqueries(this).test(expression);
    } else if (expression instanceof Expression.UserVariable variable) {
      return ofSession(context.userVariable(variable.name()), "", List.of());
    } else if (expression instanceof Expression.AssignVariable assignment) {
      Bound value = bind(assignment.value());
      return ofSession(context.assignment(assignment.name(), value.expr()), ":=", List.of(value));
    } else if (expression instanceof Expression.SystemVariable variable) {
      return ofSession(context.systemVariable(variable.scope(), variable.name()), "", List.of());
    } else if (expression instanceof Expression.InsertedValue inserted) {
      ScopeColumn column = scope.require(inserted.column(), clause);
      return extras.inserted == null
          ? Bound.of(Constant.NULL)
          : read(extras.inserted.apply(column));
    } else if (expression instanceof Expression.Default byName && byName.column() != null) {
      return defaultOf(scope.require(byName.column(), clause));
    }
    throw expression instanceof Expression.RowConstructor
        ? PlanError.OPERAND_WIDTH.error(1)
        : PlanError.BAD_ARGUMENT.error("DEFAULT");
  }

  Bound read(ScopeColumn column) {
    binding.countPart();
    Bound bound = column.bound();
    binding.markRead(bound.slots());
    return bound;
  }

  /** A view means the same whoever reads it. */
  boolean isThin() {
    return binding.context.rules().syntax().isThin() && namespace.views().isEmpty();
  }

  private Binder with(Extras other) {
    return new Binder(binding, namespace, scope, clause, other);
  }

  private List<Bound> operandsOf(Expression.Call call, ExpressionPosition position) {
    List<Bound> operands = new ArrayList<>(call.arguments().size());
    for (Expression argument : call.arguments()) {
      operands.add(
          bind(
              argument,
              call.arguments().size() > MAX_OPEN_OPERANDS
                      && position == ExpressionPosition.CONDITION
                  ? ExpressionPosition.OTHER
                  : position.ofOperand(call, operands.size())));
    }
    return operands;
  }

  private Bound constant(Value value, SqlType type) {
    binding.countConstant(value);
    SqlType inherited = withSessionCollation(type);
    if (inherited.equals(type) || !(value instanceof Value.Text text)) {
      return Bound.of(new Constant(value, type));
    }
    if (inherited.kind().isBinary()) {
      return Bound.of(new Constant(Value.of(value.bytes()), inherited));
    }
    // Text that the connection's set cannot hold stays whole, in the default set.
    boolean held = inherited.collation().characterSet().firstForeign(text.text()) < 0;
    return Bound.of(new Constant(value, held ? inherited : type));
  }

  private Bound argument(int index, ExpressionPosition position) {
    Constant argument = binding.context.parameter(index);
    Assumptions assumptions = binding.assumptions;
    if (assumptions.mayOpen()
        && position != ExpressionPosition.OTHER
        && !argument.value().isNull()
        && !binding.context.rules().textCollation().equals(Collation.BINARY)) {
      SqlType type = withSessionCollation(assumptions.open(index, argument));

      return Bound.of(new Parameter(index, type));
    }
    assumptions.fix(index, argument);
    return constant(argument.value(), argument.type());
  }

  private SqlType withSessionCollation(SqlType type) {
    boolean inherits = type.collation().equals(Collation.DEFAULT) && namespace.views().isEmpty();
    return inherits ? type.withCollation(binding.context.rules().textCollation()) : type;
  }

  private Bound column(Expression.Column name) {
    Constant local = local(name);
    if (local != null) {
      return ofSession(local, "", List.of());
    }
    Bound selected = extras.selectedFirst ? selected(name) : null;
    if (selected == null) {
      ScopeColumn own = scope.findHere(name, clause);
      selected = own == null ? selected(name) : read(own);
    }
    return selected != null ? selected : read(scope.require(name, clause));
  }

  private @Nullable Constant local(Expression.Column name) {
    return name.table() == null && namespace.views().isEmpty()
        ? binding.context.local(name.name())
        : null;
  }

  private @Nullable Bound selected(Expression.Column name) {
    Bound found = null;
    for (BoundQuery.Output output : extras.selected) {
      if (name.table() == null && output.name().equalsIgnoreCase(name.name())) {
        if (found != null && !found.isLike(output.value())) {
          throw PlanError.AMBIGUOUS_COLUMN.error(name.name(), clause);
        }
        found = output.value();
      }
    }
    return found;
  }

  private Bound call(String name, List<Bound> operands) {
    binding.execution.checkpoint(operands.size() / 8);
    List<Expr> arguments = Bound.exprs(operands);
    Optional<Expr> plain = Functions.call(name, arguments);
    if (plain.isEmpty()) {
      plain = binding.objectFunctions.call(name, arguments);
    }
    if (plain.isEmpty()) {
      Expr ofSession =
          binding.context.function(name, arguments).orElseThrow(() -> unknownFunction(name));
      return ofSession(ofSession, name, operands);
    }
    boolean changes = Functions.isVolatile(name);
    if (changes) {
      binding.markVolatile();
    }
    return Bound.call(
        plain.get(), name, operands, changes ? Bound.Stability.VOLATILE : Bound.Stability.PURE);
  }

  private Bound ofSession(Expr expr, String operator, List<Bound> operands) {
    binding.assumptions.forOneUse();
    if (expr instanceof Constant constant) {
      return Bound.of(constant);
    }
    binding.markVolatile();
    binding.hasEffects = true;
    return Bound.call(expr, operator, operands, Bound.Stability.VOLATILE);
  }

  private QueryException unknownFunction(String name) {
    String schema = namespace.defaultSchema();
    return CatalogError.UNKNOWN_ROUTINE.error(
        "FUNCTION", schema == null || name.contains(".") ? name : schema + "." + name);
  }

  private Bound defaultOf(ScopeColumn column) {
    TableUse use = column.stored();
    if (use == null) {
      throw TableError.NO_DEFAULT.error(column.name());
    }
    binding.assumptions.forOneUse(); // It may depend on the clock.
    Execution execution = binding.execution;
    Value value =
        use.table()
            .column(column.index())
            .defaultValue(
                use.table().newRow(),
                new QuietEnvironment(execution.now(), execution.zone(), true, execution.modes()));
    return Bound.of(new Constant(value, column.slot().type()));
  }

  private long count(@Nullable Expression expression, long otherwise) {
    if (expression == null) {
      return otherwise;
    }
    Value value =
        bind(expression).expr() instanceof Constant constant ? constant.value() : Value.NULL;
    if (value.isNull() && !binding.execution.isRunning()) {
      return otherwise; // Its argument is yet to come.
    }
    if (value instanceof Value.Unsigned unsigned) {
      return unsigned.bits() < 0 ? Long.MAX_VALUE : unsigned.bits();
    }
    if (value instanceof Value.Int whole ? whole.value() < 0 : !value.text().matches("\\d{1,18}")) {
      throw PlanError.BAD_ARGUMENT.error("LIMIT");
    }
    return value.toLong();
  }
}
