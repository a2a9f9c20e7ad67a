package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Call;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.VariableScope;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints expressions, with only the brackets that precedence needs. */
record ExpressionWriter(SqlText out) {
  private static final Pattern PLAIN_WORD = Pattern.compile("[a-z_][a-z0-9_]*");
  private static final Set<String> COMPARISONS = Set.of("=", "<>", "<", "<=", ">", ">=");

  void write(Expression expression) {
    if (expression instanceof Call call) {
      if (out.hasNotation()) {
        new BracketedCallWriter(out, this).write(call);
      } else {
        new CallWriter(out, this, call).write();
      }
    } else if (expression instanceof Expression.Literal literal) {
      new LiteralWriter(out).write(literal);
    } else if (expression instanceof Expression.Column column) {
      out.column(column);
    } else if (expression instanceof Expression.Parameter parameter) {
      out.parameter(parameter.index());
    } else if (expression instanceof Expression.Cast cast) {
      clause("cast(", cast.operand());
      new LiteralWriter(out.add(" as ")).castType(cast.type());
      out.add(")");
    } else if (expression instanceof Expression.Aggregate aggregate) {
      aggregate(aggregate);
    } else if (expression instanceof Expression.WindowCall call) {
      new WindowWriter(out).write(call);
    } else if (expression instanceof Expression.Subquery subquery) {
      new QueryWriter(out).bracketed(subquery.query());
    } else if (expression instanceof Expression.Exists exists) {
      new QueryWriter(out.add("exists ")).bracketed(exists.query());
    } else if (expression instanceof Expression.Quantified quantified) {
      quantified(quantified);
    } else if (expression instanceof Expression.RowConstructor row) {
      bracketedList(row.items());
    } else {
      variable(expression);
    }
  }

  private void variable(Expression expression) {
    if (expression instanceof Expression.UserVariable variable) {
      out.add("@").name(variable.name());
    } else if (expression instanceof Expression.AssignVariable assignment) {
      out.add("@").name(assignment.name());
      clause(" := ", assignment.value());
    } else if (expression instanceof Expression.SystemVariable variable) {
      out.add("@@");
      if (variable.scope() != VariableScope.UNSPECIFIED) {
        out.words(variable.scope()).add(".");
      }
      wordOrName(variable.name());
    } else if (expression instanceof Expression.Default initial) {
      out.add("default");
      if (initial.column() != null) {
        bracketedList(List.of(initial.column()));
      }
    } else {
      out.add("values");
      bracketedList(List.of(((Expression.InsertedValue) expression).column()));
    }
  }

  /** Writes an operand, in brackets if it binds more loosely than {@code floor}. */
  void operand(Expression expression, Precedence floor) {
    boolean hasOwnBrackets = out.hasNotation() && expression instanceof Call;
    boolean brackets = !hasOwnBrackets && precedence(expression).looserThan(floor);
    out.addIf(brackets, "(");
    write(expression);
    out.addIf(brackets, ")");
  }

  private static Precedence precedence(Expression expression) {
    if (expression instanceof Call call) {
      return CallWriter.precedence(call);
    }
    if (expression instanceof Expression.Quantified) {
      return Precedence.COMPARISON;
    }
    return expression instanceof Expression.AssignVariable
        ? Precedence.ASSIGNMENT
        : Precedence.OPERAND;
  }

  /** Writes the prefix and the expression, if there is one. */
  void clause(String prefix, @Nullable Expression expression) {
    if (expression != null) {
      out.add(prefix);
      write(expression);
    }
  }

  /** Writes a prefix that opens a bracket, the expression, and the closing bracket. */
  void bracketed(String prefix, Expression expression) {
    clause(prefix, expression);
    out.add(")");
  }

  void bracketedList(List<Expression> items) {
    out.add("(").list("", items, this::write).add(")");
  }

  void wordOrName(String name) {
    if (PLAIN_WORD.matcher(name).matches()) {
      out.add(name);
    } else {
      out.name(name);
    }
  }

  void orderBy(List<Ordering> orderBy) {
    out.list(" order by ", orderBy, this::ordering);
  }

  void ordering(Ordering ordering) {
    write(ordering.expression());
    out.addIf(ordering.descending(), " desc");
    out.addIf(
        ordering.nullsFirst() == ordering.descending(),
        ordering.nullsFirst() ? " nulls first" : " nulls last");
  }

  private void aggregate(Expression.Aggregate aggregate) {
    wordOrName(aggregate.name());
    out.add("(")
        .addIf(aggregate.distinct(), "distinct ")
        .addIf(aggregate.arguments().isEmpty(), out.hasNotation() ? "0" : "*");
    out.list("", aggregate.arguments(), this::write);
    orderBy(aggregate.orderBy());
    if (aggregate.separator() != null) {
      out.add(" separator ").string(aggregate.separator());
    }
    out.add(")");
  }

  private void quantified(Expression.Quantified quantified) {
    if (!COMPARISONS.contains(quantified.operator())) {
      throw new IllegalArgumentException("Not a comparison: " + quantified.operator());
    }
    operand(quantified.operand(), Precedence.COMPARISON);
    out.add(" " + quantified.operator() + " ").words(quantified.quantifier()).add(" ");
    new QueryWriter(out).bracketed(quantified.query());
  }
}
