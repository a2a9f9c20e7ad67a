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
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Resolves the names in the expressions of one clause, and finds their types. Immutable. */
final class Binder {

  static final int MAX_COLUMNS = 4096;

  /** A longer IN list, or a longer OR, is searched quickly only if its values are known. */
  private static final int MAX_OPEN_OPERANDS = 16;

  /**
   * What a clause may use besides columns.
   *
   * @param selected the select list, whose names it finds
   * @param selectedFirst whether those come before the columns of tables
   * @param aliases those of the select list that its subqueries find
   * @param aggregates null where aggregates are not allowed
   * @param windows null where window functions are not allowed
   * @param inserted for {@code VALUES(column)}
   */
  private record Extras(
      List<BoundQuery.Output> selected,
      boolean selectedFirst,
      List<BoundQuery.Output> aliases,
      @Nullable AggregateList aggregates,
      @Nullable WindowList windows,
      @Nullable UnaryOperator<ScopeColumn> inserted) {}

  final Binding binding;
  final Namespace namespace;
  final Scope scope;

  private final String clause;
  private final Extras extras;

  Binder(Binding binding, Namespace namespace, Scope scope, String clause) {
    this(
        binding,
        namespace,
        scope,
        clause,
        new Extras(List.of(), false, List.of(), null, null, null));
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
    return with(
        new Extras(selected, first, selected, extras.aggregates, extras.windows, extras.inserted));
  }

  Binder collecting(@Nullable AggregateList aggregates, @Nullable WindowList windows) {
    return with(
        new Extras(
            extras.selected,
            extras.selectedFirst,
            extras.aliases,
            aggregates,
            windows,
            extras.inserted));
  }

  Binder withInserted(UnaryOperator<ScopeColumn> inserted) {
    return with(
        new Extras(
            extras.selected,
            extras.selectedFirst,
            extras.aliases,
            extras.aggregates,
            extras.windows,
            inserted));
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
                    extras.windows,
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

  /** Whether ORDER BY and GROUP BY take it for a place in the select list. */
  static boolean isPosition(Expression expression) {
    return expression instanceof Expression.Literal literal
        && literal.value() instanceof Value.Int place
        && literal.type().kind() != TypeKind.BOOLEAN
        && place.value() >= 0;
  }

  /** An item of ORDER BY or GROUP BY, where a number is a place in the select list. */
  Bound bindOrdinal(Expression expression, boolean preferSelected) {
    if (isPosition(expression) && !extras.selected.isEmpty()) {
      long place = ((Expression.Literal) expression).value().toLong();
      if (place < 1 || place > extras.selected.size()) {
        throw CatalogError.UNKNOWN_COLUMN.error(place, clause);
      }
      return extras.selected.get((int) place - 1).value();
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
        : new RowLimit(
            count(limit.offset(), 0, Binder::badLimit),
            count(limit.count(), Long.MAX_VALUE, Binder::badLimit));
  }

  Bound bind(Expression expression) {
    return bind(expression, ExpressionPosition.OTHER);
  }

  Bound bind(Expression expression, ExpressionPosition position) {
    Bound value = bindInRow(expression, position);
    RollupKeys rollup = rollup();
    return rollup == null ? value : rollup.inGroup(expression, value);
  }

  private @Nullable RollupKeys rollup() {
    return extras.aggregates == null ? null : extras.aggregates.rollup;
  }

  private Bound bindInRow(Expression expression, ExpressionPosition position) {
    binding.countPart();
    PlanContext context = binding.context;
    if (expression instanceof Expression.Literal literal) {
      return constant(literal.value(), isThin() ? ThinTyping.typeOf(literal) : literal.type());
    } else if (expression instanceof Expression.Column column) {
      return column(column);
    } else if (expression instanceof Expression.Call call && call.name().equals("grouping")) {
      return grouping(call);
    } else if (expression instanceof Expression.WindowCall call) {
      return window(call);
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
      return aggregate(aggregate);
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

  /**
   * An aggregate belongs to the innermost block whose columns it reads, if that block's clause can
   * have one, and otherwise to its own block.
   */
  private Bound aggregate(Expression.Aggregate syntax) {
    AggregateList own = extras.aggregates;
    AggregateList.Entry known = own == null ? null : own.find(syntax);
    if (known != null) {
      return known.result();
    }
    if (own == null && binding.enclosingClauses.isEmpty()) {
      throw PlanError.MISPLACED_AGGREGATE.error();
    }
    List<BoundQuery.Output> plain =
        ShortLists.filter(
            extras.selected,
            output -> !(own != null && output.value().reads(own.slots())) && !hasWindow(output));
    binding.insideAggregates.push(scope);
    AggregateList.Entry entry =
        binding.unmarked(
            () -> AggregateList.bind(syntax, seeing(plain, false).collecting(null, null)));
    binding.insideAggregates.pop();
    BitSet reads = (BitSet) entry.aggregation().reads().clone();
    Binder owner = binding.clauseOwning(reads);
    if (owner != null && owner.extras.aggregates != null) {
      entry = owner.extras.aggregates.add(syntax, entry);
      binding.markOuterAggregate(entry.aggregation().call().slot(), reads.length() - 1);
      reads.andNot(owner.scope.slots());
    } else if (own != null && (owner == null || !binding.insideAggregates.contains(owner.scope))) {
      own.add(syntax, entry);
    } else {
      throw PlanError.MISPLACED_AGGREGATE.error();
    }
    binding.markRead(reads);
    return entry.result();
  }

  private Bound grouping(Expression.Call call) {
    RollupKeys rollup = rollup();
    if (rollup == null) {
      throw PlanError.MISPLACED_AGGREGATE.error();
    }
    return rollup.grouping(bindAll(call.arguments()));
  }

  private Bound window(Expression.WindowCall call) {
    if (extras.windows == null) {
      throw WindowError.MISPLACED.error(call.name());
    }
    return extras.windows.add(call, insideWindow());
  }

  /** For the arguments of a window function, and the keys of its window. */
  Binder insideWindow() {
    return seeing(ShortLists.filter(extras.aliases, output -> !hasWindow(output)), false)
        .collecting(extras.aggregates, null);
  }

  private boolean hasWindow(BoundQuery.Output output) {
    return extras.windows != null && output.value().reads(extras.windows.slots());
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

  /** Its value, or null if that depends on a row or a table. */
  @Nullable Constant valueOf(Expression expression) {
    Bound bound = collecting(null, null).bind(expression);
    if (bound.expr() instanceof Constant constant) {
      return constant;
    }
    if (!bound.isConstant() && !(expression instanceof Expression.UserVariable)) {
      return null;
    }
    binding.assumptions.forOneUse();
    return new Constant(binding.execution.evaluate(bound.expr()), bound.type());
  }

  private static QueryException badLimit() {
    return PlanError.BAD_ARGUMENT.error("LIMIT");
  }

  /** A number of rows. */
  long count(@Nullable Expression expression, long otherwise, Supplier<QueryException> refusal) {
    if (expression == null) {
      return otherwise;
    }
    Constant constant = valueOf(expression);
    if (constant == null) {
      throw refusal.get();
    }
    Value value = constant.value();
    if (value.isNull() && !binding.execution.isRunning()) {
      return otherwise; // Its argument is yet to come.
    }
    if (value instanceof Value.Unsigned unsigned) {
      return unsigned.bits() < 0 ? Long.MAX_VALUE : unsigned.bits();
    }
    if (value instanceof Value.Int whole ? whole.value() < 0 : !value.text().matches("\\d{1,18}")) {
      throw refusal.get();
    }
    return value.toLong();
  }
}
