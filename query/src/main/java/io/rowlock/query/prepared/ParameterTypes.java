package io.rowlock.query.prepared;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The types that a statement's parameters are expected to have: that of the column which each is
 * stored in or compared with. An argument of another type is still converted as a literal would be.
 * But drivers encode by this description: Connector/J says that a number is unsigned only if its
 * parameter is.
 */
public final class ParameterTypes {
  private static final Set<String> COMPARISONS =
      Set.of("=", "<=>", "<>", "<", "<=", ">", ">=", "between", "in");

  /**
   * @param table null for a view or a common table, whose types are not known without a plan
   */
  private record Source(String alias, @Nullable TableDefinition table) {}

  private final Invocation invocation;
  private final SqlType[] types;
  private final Set<String> commonTables = new HashSet<>();

  /** The tables of the block that is being read. */
  private List<Source> sources = List.of();

  private ParameterTypes(Invocation invocation, int count) {
    this.invocation = invocation;
    types = new SqlType[count];
    Arrays.fill(types, SqlType.NULL);
  }

  /**
   * For a statement whose names and privileges have been checked. A parameter of which nothing is
   * known has the type NULL.
   */
  public static List<SqlType> of(Session session, Statement statement, int count) {
    ParameterTypes found = new ParameterTypes(session.invocation(List.of()), count);
    if (count > 0) {
      found.read(statement);
    }
    return List.of(found.types);
  }

  private void read(Statement statement) {
    List<Source> outer = sources;
    sources = new ArrayList<>();
    if (statement instanceof Query.Select select) {
      add(select.from());
      read(select.where());
      for (SelectItem item : select.items()) {
        read(item instanceof SelectItem.Single single ? single.expression() : null);
      }
    } else if (statement instanceof Query.SetOperation set) {
      set.operands().forEach(this::read);
    } else if (statement instanceof Query.With with) {
      declare(with.tables());
      read(with.body());
    } else if (statement instanceof Write.Update update) {
      declare(update.with());
      add(update.tables());
      assign(update.assignments());
      read(update.where());
    } else if (statement instanceof Write.Delete delete) {
      declare(delete.with());
      add(delete.from());
      read(delete.where());
    } else if (statement instanceof Write.Insert insert) {
      readInsert(insert);
    }
    sources = outer;
  }

  private void readInsert(Write.Insert insert) {
    add(new TableReference.Named(insert.table()));
    TableDefinition table = sources.get(0).table;
    if (insert.source() instanceof Write.Source.FromQuery from) {
      read(from.query());
    } else if (insert.source() instanceof Write.Source.Rows values && table != null) {
      List<SqlType> targets =
          insert.columns().isEmpty()
              ? table.columns().stream()
                  .filter(ColumnDefinition::isVisible)
                  .map(ColumnDefinition::type)
                  .toList()
              : insert.columns().stream().map(name -> typeOf(Expression.column(name))).toList();
      for (List<Expression> row : values.rows()) {
        for (int i = 0; i < Math.min(row.size(), targets.size()); i++) {
          expect(row.get(i), targets.get(i));
        }
      }
    }
    if (insert.onDuplicate() instanceof Write.OnDuplicate.Assign update) {
      assign(update.assignments());
    }
  }

  private void declare(List<Query.CommonTable> tables) {
    tables.forEach(table -> commonTables.add(table.name().toLowerCase(Locale.ROOT)));
    tables.forEach(table -> read(table.query()));
  }

  private void add(@Nullable TableReference reference) {
    if (reference instanceof TableReference.Named named) {
      sources.add(
          new Source(
              Objects.requireNonNullElse(named.alias(), named.name().name().text()),
              tableNamed(named.name())));
    } else if (reference instanceof TableReference.Derived derived) {
      read(derived.query());
    } else if (reference instanceof TableReference.Join join) {
      add(join.left());
      add(join.right());
      read(join.on());
    }
  }

  private @Nullable TableDefinition tableNamed(QualifiedName name) {
    if (name.schema() == null
        && commonTables.contains(name.name().text().toLowerCase(Locale.ROOT))) {
      return null;
    }
    try {
      return invocation.require(invocation.resolve(name)) instanceof TableDefinition table
          ? table
          : null;
    } catch (QueryException systemTable) {
      return null;
    }
  }

  private void assign(List<Assignment> assignments) {
    for (Assignment assignment : assignments) {
      expect(assignment.value(), typeOf(assignment.column()));
      read(assignment.value());
    }
  }

  private void read(@Nullable Expression expression) {
    if (expression instanceof Expression.Call call && COMPARISONS.contains(call.name())) {
      Expression first = call.arguments().get(0);
      call.arguments().stream().skip(1).forEach(other -> compare(first, other));
    } else if (expression instanceof Expression.Subquery subquery) {
      read(subquery.query());
    } else if (expression instanceof Expression.Exists exists) {
      read(exists.query());
    } else if (expression instanceof Expression.Quantified quantified) {
      read(quantified.query());
    }
    if (expression != null) {
      expression.children().forEach(this::read);
    }
  }

  private void compare(Expression left, Expression right) {
    if (left instanceof Expression.Column column) {
      expect(right, typeOf(column));
    } else if (right instanceof Expression.Column column) {
      expect(left, typeOf(column));
    } else if (left instanceof Expression.RowConstructor one
        && right instanceof Expression.RowConstructor other) {
      for (int i = 0; i < Math.min(one.items().size(), other.items().size()); i++) {
        compare(one.items().get(i), other.items().get(i));
      }
    }
  }

  private void expect(Expression value, SqlType type) {
    if (value instanceof Expression.Parameter parameter) {
      types[parameter.index()] = type;
    }
  }

  /** The statement has been checked, so at most one table of the block has the column. */
  private SqlType typeOf(Expression.Column column) {
    for (Source source : sources) {
      if (source.table != null
          && (column.table() == null || column.table().matches(source.alias))) {
        int index = source.table.columnIndex(column.name());
        if (index >= 0) {
          return source.table.columns().get(index).type();
        }
      }
    }
    return SqlType.NULL;
  }
}
