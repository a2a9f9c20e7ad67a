package io.rowlock.query.bind;

import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.FileRows;
import io.rowlock.query.modify.InsertSource;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Works out where the fields of a {@code LOAD DATA} go. {@link InsertBinder} does the rest. */
record LoadBinder(Binding binding, WriteTargets targets, Scope scope, Binder binder) {
  /** The rows, and the place in the table of each of their values. */
  record Input(InsertSource rows, List<Integer> columns) {}

  Input bind(Write.Source.FromFile file, TableUse table) {
    binding.assumptions.forOneUse();
    CharacterSet characterSet =
        file.characterSet() != null
            ? file.characterSet()
            : CharacterSet.named(
                binding
                    .context
                    .systemVariable(VariableScope.UNSPECIFIED, "character_set_database")
                    .value()
                    .text());
    List<Expression> names =
        file.fields().isEmpty()
            ? scope.expand(null).stream()
                .<Expression>map(column -> Expression.column(column.name()))
                .toList()
            : file.fields();
    List<FileRows.Field> fields = new ArrayList<>();
    List<Integer> columns = new ArrayList<>();
    for (Expression name : names) {
      if (name instanceof Expression.UserVariable variable) {
        fields.add(toVariable(variable.name(), characterSet));
      } else {
        int column = targets.column(scope, (Expression.Column) name).index();
        columns.add(column);
        fields.add(new FileRows.Field.ToColumn(column));
      }
    }
    List<Optional<Expr>> assigned = new ArrayList<>();
    for (Assignment assignment : file.assignments()) {
      int column = targets.column(scope, assignment.column()).index();
      columns.add(column);
      assigned.add(WriteTargets.value(binder, table, column, assignment.value()));
    }
    return new Input(
        new FileRows(
            table.table(), binding.context::file, characterSet, file.format(), fields, assigned),
        columns);
  }

  private FileRows.Field toVariable(String name, CharacterSet set) {
    SqlType type =
        set == CharacterSet.BINARY
            ? SqlType.LONGBLOB
            : SqlType.LONGTEXT.withCollation(set.defaultCollation());
    int slot = binding.allocate(1);
    return new FileRows.Field.ToVariable(
        slot, binding.context.assignment(name, new Slot(slot, type, true)));
  }
}
