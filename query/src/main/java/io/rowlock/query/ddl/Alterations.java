package io.rowlock.query.ddl;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.ast.Alteration;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.TableOptions;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the clauses of CREATE TABLE and ALTER TABLE to a draft. */
public final class Alterations {
  private final SchemaChange change;
  private final TableDraft draft;

  public Alterations(SchemaChange change, TableDraft draft) {
    this.change = change;
    this.draft = draft;
  }

  /** The options, columns and constraints of a CREATE TABLE. */
  public void create(Definition.CreateTable create) {
    setOptions(create.options());
    create.columns().forEach(column -> addColumn(new Alteration.AddColumn(column, null, false)));
    if (create.query() != null) {
      addColumnsOf(change.invocation.describe(create.query()));
    }
    addConstraints(create.constraints());
  }

  /**
   * Constraints are dropped first, so that their columns may go, and added last, so that they may
   * name columns that a later clause adds.
   */
  public void alter(List<Alteration> alterations) {
    List<Constraint> added = new ArrayList<>();
    for (Alteration alteration :
        alterations.stream()
            .sorted(Comparator.comparing(each -> !(each instanceof Alteration.DropConstraint)))
            .toList()) {
      change.attempt.work(1);
      if (alteration instanceof Alteration.AddConstraint add) {
        added.add(add.constraint());
      } else if (!alterColumn(alteration) && !alterConstraint(alteration)) {
        alterTable(alteration);
      }
    }
    addConstraints(added);
  }

  private void addConstraints(List<Constraint> constraints) {
    ConstraintDrafts drafts = new ConstraintDrafts(change, draft);
    // A foreign key makes an index only if none of the declared ones serves.
    constraints.stream()
        .sorted(Comparator.comparing(Constraint.ForeignKey.class::isInstance))
        .forEach(drafts::add);
  }

  private void addColumnsOf(List<ResultColumn> selected) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (ResultColumn column : selected) {
      if (!seen.add(Identifiers.check(column.name(), DefinitionError.BAD_COLUMN_NAME))) {
        throw PlanError.DUPLICATE_COLUMN.error(column.name());
      }
      DraftColumn declared = draft.column(column.name());
      if (declared == null) {
        draft.addColumn(
            ColumnDefinition.of(
                column.name(),
                column.type().kind() == TypeKind.NULL ? SqlType.varbinary(0) : column.type(),
                column.nullable()));
      } else {
        draft.columns.remove(declared);
        draft.columns.add(declared);
      }
    }
  }

  private boolean alterColumn(Alteration alteration) {
    if (alteration instanceof Alteration.AddColumn add) {
      addColumn(add);
    } else if (alteration instanceof Alteration.DropColumn drop) {
      dropColumn(drop);
    } else if (alteration instanceof Alteration.ChangeColumn modify) {
      changeColumn(modify);
    } else if (alteration instanceof Alteration.RenameColumn rename) {
      rename(existing(rename.from()), rename.to());
    } else if (alteration instanceof Alteration.SetColumnVisible set) {
      DraftColumn column = existing(set.column());
      column.definition = column.definition.with(ColumnDefinition.Visibility.of(set.visible()));
    } else if (alteration instanceof Alteration.SetDefault set) {
      DraftColumn column = existing(set.column());
      column.change(
          column.name(),
          column.definition.type(),
          column.definition.nullable(),
          column.definition.nullable() ? DraftColumn.unlessNull(set.value()) : set.value());
    } else {
      return false;
    }
    return true;
  }

  private boolean alterConstraint(Alteration alteration) {
    ConstraintDrafts drafts = new ConstraintDrafts(change, draft);
    if (alteration instanceof Alteration.DropConstraint drop) {
      drafts.drop(drop.kind(), drop.name());
    } else if (alteration instanceof Alteration.RenameIndex rename) {
      drafts.secondaryKey(rename.from()).name = draft.freeKeyName(rename.to());
    } else if (alteration instanceof Alteration.SetIndexVisible set) {
      drafts.secondaryKey(set.name()).visible = set.visible();
    } else if (alteration instanceof Alteration.SetCheckEnforced set) {
      drafts.enforce(set.name(), set.enforced());
    } else {
      return false;
    }
    return true;
  }

  private void alterTable(Alteration alteration) {
    if (alteration instanceof Alteration.RenameTo rename) {
      ObjectName target = change.invocation.resolve(rename.name());
      change.require(Privilege.DROP, draft.name);
      change.require(Privilege.CREATE, target);
      change.require(Privilege.INSERT, target);
      Identifiers.check(target.name(), DefinitionError.BAD_TABLE_NAME);
      draft.name = target;
    } else if (alteration instanceof Alteration.Rebuild) {
      draft.rebuilds = true;
    } else if (alteration instanceof Alteration.ConvertTo convert) {
      draft.collation = convert.collation();
      draft.columns.stream()
          .filter(column -> !column.definition.hidden())
          .forEach(
              column ->
                  column.change(
                      column.name(),
                      column.definition.type().withCollation(convert.collation()),
                      column.definition.nullable(),
                      column.definition.defaultValue()));
    } else {
      setOptions(((Alteration.SetOptions) alteration).options());
    }
  }

  private void setOptions(TableOptions options) {
    if (!options.cacheParameters().isEmpty()) {
      throw GeneralError.NOT_SUPPORTED.error(
          "WITH " + options.cacheParameters().keySet() + " here");
    }
    draft.collation = Objects.requireNonNullElse(options.collation(), draft.collation);
    draft.comment = Objects.requireNonNullElse(options.comment(), draft.comment);
    draft.nextAutoValue =
        options.autoIncrement() != null ? options.autoIncrement() : draft.nextAutoValue;
    new TreeMap<>(options.storageHints())
        .forEach(
            (option, value) -> {
              if (!(option.equals("ENGINE") && value.equalsIgnoreCase("InnoDB"))) {
                change.warn(
                    Warning.of(DefinitionError.OPTION_HAS_NO_EFFECT.error(option + "=" + value)));
              }
            });
  }

  private void addColumn(Alteration.AddColumn add) {
    ColumnDeclaration declared = add.column();
    if (draft.column(declared.name()) != null) {
      change.excuse(add.ifNotExists(), PlanError.DUPLICATE_COLUMN.error(declared.name()));
      return;
    }
    DraftColumn column =
        draft.add(
            DraftColumn.define(declared, draft.collation),
            placeFor(add.position(), draft.columns.size()));
    column.declaredNull = declared.nullability() == ColumnDeclaration.Nullability.NULL;
  }

  private void dropColumn(Alteration.DropColumn drop) {
    DraftColumn column = draft.column(drop.name());
    if (column == null || column.definition.hidden()) {
      change.excuse(drop.ifExists(), DefinitionError.NOTHING_TO_DROP.error(drop.name()));
      return;
    }
    for (ForeignKeyDefinition key : draft.foreignKeys) {
      if (key.columns().contains(column.name())) {
        throw DefinitionError.COLUMN_IN_FOREIGN_KEY.error(column.name(), key.name());
      }
    }
    draft.checks.removeIf(
        check ->
            columnsIn(check.condition()).allMatch(column.name()::equalsIgnoreCase)
                && mentions(check.condition(), column));
    requireNoDependents(column);
    draft.columns.remove(column);
    draft.keys.forEach(key -> key.parts.removeIf(part -> part.column() == column));
    draft.keys.removeIf(key -> key.parts.isEmpty());
  }

  private void changeColumn(Alteration.ChangeColumn modify) {
    DraftColumn column = existing(modify.name());
    rename(column, modify.column().name());
    SqlType before = column.definition.type();
    column.definition = DraftColumn.define(modify.column(), draft.collation);
    column.orderAs(before);
    column.declaredNull = modify.column().nullability() == ColumnDeclaration.Nullability.NULL;
    int place = draft.columns.indexOf(column);
    draft.columns.remove(place);
    draft.columns.add(placeFor(modify.position(), place), column);
  }

  private void rename(DraftColumn column, String name) {
    String old = column.name();
    if (!old.equalsIgnoreCase(name)) {
      if (draft.column(name) != null) {
        throw PlanError.DUPLICATE_COLUMN.error(name);
      }
      requireNoDependents(column);
    }
    column.change(
        Identifiers.check(name, DefinitionError.BAD_COLUMN_NAME),
        column.definition.type(),
        column.definition.nullable(),
        column.definition.defaultValue());
    draft.foreignKeys.replaceAll(
        key ->
            new ForeignKeyDefinition(
                key.name(),
                key.columns().stream().map(each -> each.equals(old) ? name : each).toList(),
                key.parent(),
                key.parentColumns(),
                key.onDelete(),
                key.onUpdate()));
  }

  private void requireNoDependents(DraftColumn column) {
    draft.dropIdleHelpers();
    Stream<@Nullable Expression> ofColumns =
        draft.columns.stream()
            .map(each -> each.definition)
            .flatMap(
                each ->
                    Stream.of(
                        each.defaultValue(),
                        each.generated() == null ? null : each.generated().expression()));
    if (Stream.concat(ofColumns, draft.checks.stream().map(CheckDefinition::condition))
        .anyMatch(expression -> expression != null && mentions(expression, column))) {
      throw DefinitionError.COLUMN_HAS_DEPENDENT.error(column.name());
    }
  }

  private static boolean mentions(Expression expression, DraftColumn column) {
    return columnsIn(expression).anyMatch(column.name()::equalsIgnoreCase);
  }

  private static Stream<String> columnsIn(Expression expression) {
    return expression
        .parts()
        .filter(Expression.Column.class::isInstance)
        .map(part -> ((Expression.Column) part).name());
  }

  private int placeFor(Alteration.@Nullable Position position, int otherwise) {
    if (position == null) {
      return otherwise;
    }
    return position.after() == null ? 0 : draft.columns.indexOf(existing(position.after())) + 1;
  }

  private DraftColumn existing(String name) {
    DraftColumn column = draft.column(name);
    if (column == null || column.definition.hidden()) {
      throw CatalogError.UNKNOWN_COLUMN.error(name, draft.name.name());
    }
    return column;
  }
}
