package io.rowlock.sql.ast;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Something that has a value. Nearly every operator is a {@link Call}. */
public sealed interface Expression {
  /** The operands, left to right. A subquery's own expressions are not among them. */
  default List<Expression> children() {
    return List.of();
  }

  /** It and all below it, as far as {@link #children} reach. */
  default Stream<Expression> parts() {
    return Stream.concat(Stream.of(this), children().stream().flatMap(Expression::parts));
  }

  static Call call(String name, Expression... arguments) {
    return new Call(name, List.of(arguments));
  }

  static Column column(String name) {
    return new Column(null, null, name);
  }

  /** A constant. A minus sign directly before a number is part of it. */
  record Literal(Value value, SqlType type) implements Expression {}

  /** A {@code ?}, counted from zero. */
  record Parameter(int index) implements Expression {}

  /** A column, or an alias or procedure parameter of that name. */
  record Column(@Nullable Name schema, @Nullable Name table, String name) implements Expression {}

  /**
   * A function or an operator. The name is in lower case, and a function of a schema keeps its
   * {@code schema.} prefix. Every negated form is wrapped in {@code not}. The operators are:
   *
   * <ul>
   *   <li>{@code + - * / div % & | ^ << >> = <=> <> < <= > >= xor regexp}, {@code member of}
   *   <li>{@code ~ negate not binary}, {@code is null}, {@code is true}, {@code is false}
   *   <li>{@code and}, {@code or}, with two or more operands, none of them the same operator
   *   <li>{@code between}(x, low, high), {@code in}(x, items...), {@code like}(x, pattern[,
   *       escape])
   *   <li>{@code case}(condition, result..., [else]), {@code case value}(x, when, result...,
   *       [else])
   *   <li>{@code collate}(x, 'name'), {@code convert using}(x, 'charset')
   *   <li>{@code date_add}, {@code date_sub}(date, amount, 'UNIT'); {@code extract}('UNIT', x);
   *       {@code timestampadd}, {@code timestampdiff}('UNIT', x, y)
   *   <li>{@code trim}, {@code ltrim}, {@code rtrim}(x[, remove])
   * </ul>
   */
  record Call(String name, List<Expression> arguments) implements Expression {
    public Call {
      name = name.toLowerCase(Locale.ROOT);
      boolean connective = name.equals("and") || name.equals("or");
      arguments = List.copyOf(connective ? flatten(name, arguments) : arguments);
    }

    private static List<Expression> flatten(String name, List<Expression> operands) {
      List<Expression> flat = new ArrayList<>();
      for (Expression operand : operands) {
        if (operand instanceof Call call && call.name.equals(name)) {
          flat.addAll(call.arguments);
        } else {
          flat.add(operand);
        }
      }
      return flat;
    }

    @Override
    public List<Expression> children() {
      return arguments;
    }
  }

  /** {@code CAST(operand AS type)}. */
  record Cast(Expression operand, SqlType type) implements Expression {
    @Override
    public List<Expression> children() {
      return List.of(operand);
    }
  }

  /** A call of one of {@link #NAMES}. {@code COUNT(*)} has no arguments. */
  record Aggregate(
      String name,
      List<Expression> arguments,
      boolean distinct,
      List<Ordering> orderBy,
      @Nullable String separator)
      implements Expression {
    public static final Set<String> NAMES =
        Set.of(
            "count",
            "sum",
            "avg",
            "min",
            "max",
            "bit_and",
            "bit_or",
            "bit_xor",
            "std",
            "stddev",
            "stddev_pop",
            "stddev_samp",
            "variance",
            "var_pop",
            "var_samp",
            "group_concat",
            "json_arrayagg",
            "json_objectagg");

    public Aggregate {
      name = name.toLowerCase(Locale.ROOT);
      arguments = List.copyOf(arguments);
      orderBy = List.copyOf(orderBy);
    }

    public Aggregate(String name, List<Expression> arguments) {
      this(name, arguments, false, List.of(), null);
    }

    @Override
    public List<Expression> children() {
      return Stream.concat(arguments.stream(), orderBy.stream().map(Ordering::expression)).toList();
    }
  }

  /** A call of one of {@link #NAMES}, or of an {@link Aggregate}, with {@code OVER}. */
  record WindowCall(String name, List<Expression> arguments, Window window) implements Expression {
    public static final Set<String> NAMES =
        Set.of(
            "row_number",
            "rank",
            "dense_rank",
            "percent_rank",
            "cume_dist",
            "ntile",
            "lag",
            "lead",
            "first_value",
            "last_value",
            "nth_value");

    public WindowCall {
      arguments = List.copyOf(arguments);
    }

    @Override
    public List<Expression> children() {
      return Stream.concat(arguments.stream(), window.keys()).toList();
    }
  }

  /** A query of at most one row, used as a value. */
  record Subquery(Query query) implements Expression {}

  /** {@code EXISTS (query)}. */
  record Exists(Query query) implements Expression {}

  /**
   * {@code operand operator ANY|ALL (query)}. {@code IN (query)} is {@code = ANY}.
   *
   * @param operator one of {@code = <> < <= > >=}
   */
  record Quantified(Expression operand, String operator, Quantifier quantifier, Query query)
      implements Expression {
    /** For how many rows the comparison must hold. */
    public enum Quantifier {
      ANY,
      ALL
    }

    @Override
    public List<Expression> children() {
      return List.of(operand);
    }
  }

  /** {@code (a, b, ...)}, with two or more items. */
  record RowConstructor(List<Expression> items) implements Expression {
    public RowConstructor {
      items = List.copyOf(items);
    }

    @Override
    public List<Expression> children() {
      return items;
    }
  }

  /** {@code @name}, the name in lower case. */
  record UserVariable(String name) implements Expression {}

  /** {@code @name := value}, the name in lower case. */
  record AssignVariable(String name, Expression value) implements Expression {
    @Override
    public List<Expression> children() {
      return List.of(value);
    }
  }

  /** {@code @@scope.name}, the name in lower case. */
  record SystemVariable(VariableScope scope, String name) implements Expression {}

  /** {@code DEFAULT(column)}, or the bare {@code DEFAULT} of whatever is being assigned. */
  record Default(@Nullable Column column) implements Expression {}

  /** {@code VALUES(column)}: what an {@code INSERT} that met a duplicate would have stored. */
  record InsertedValue(Column column) implements Expression {}
}
