package io.rowlock.query.ddl;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Alteration;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.error.ErrorCode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds and drops the keys, checks and foreign keys of a draft. */
record ConstraintDrafts(SchemaChange change, TableDraft draft) {
  /** Of checks and foreign keys together. Each is compared with all the others. */
  private static final int MAX_CONSTRAINTS = 4096;

  void add(Constraint constraint) {
    change.attempt.work(1);
    if (constraint instanceof Constraint.Key key) {
      draft.addKey(key);
    } else if (draft.checks.size() + draft.foreignKeys.size() >= MAX_CONSTRAINTS) {
      throw DefinitionError.TOO_MANY_CONSTRAINTS.error(MAX_CONSTRAINTS);
    } else if (constraint instanceof Constraint.Check check) {
      String name =
          nameFor(
              check,
              "_chk_",
              draft.checks.stream().map(CheckDefinition::name),
              DefinitionError.DUPLICATE_CHECK);
      draft.checks.add(new CheckDefinition(name, check.condition(), check.enforced()));
    } else {
      addForeignKey((Constraint.ForeignKey) constraint);
    }
  }

  void drop(Alteration.DropConstraint.Kind kind, String name) {
    boolean any = kind == Alteration.DropConstraint.Kind.ANY;
    boolean dropped =
        ((any || kind == Alteration.DropConstraint.Kind.FOREIGN_KEY)
                && draft.foreignKeys.removeIf(key -> key.name().equalsIgnoreCase(name)))
            || ((any || kind == Alteration.DropConstraint.Kind.CHECK)
                && draft.checks.removeIf(check -> check.name().equalsIgnoreCase(name)))
            || ((any || kind == Alteration.DropConstraint.Kind.INDEX)
                && draft.keys.remove(draft.key(name)));
    if (!dropped) {
      throw (kind == Alteration.DropConstraint.Kind.CHECK
              ? DefinitionError.NO_SUCH_CHECK
              : DefinitionError.NOTHING_TO_DROP)
          .error(name);
    }
  }

  void enforce(String name, boolean enforced) {
    if (!hasCheck(name)) {
      throw DefinitionError.NO_SUCH_CHECK.error(name);
    }
    draft.checks.replaceAll(
        check ->
            check.name().equalsIgnoreCase(name)
                ? new CheckDefinition(check.name(), check.condition(), enforced)
                : check);
  }

  DraftKey secondaryKey(String name) {
    DraftKey key = draft.key(name);
    if (key == null) {
      throw PlanError.UNKNOWN_INDEX.error(name, draft.name.name());
    }
    if (key.isPrimary()) {
      throw DefinitionError.BAD_INDEX_NAME.error(name);
    }
    return key;
  }

  private void addForeignKey(Constraint.ForeignKey key) {
    if (change.isTemporary()) {
      throw DefinitionError.TEMPORARY_FOREIGN_KEY.error();
    }
    String name =
        nameFor(
            key,
            "_ibfk_",
            draft.foreignKeys.stream().map(ForeignKeyDefinition::name),
            DefinitionError.DUPLICATE_FOREIGN_KEY);
    ObjectName parent =
        change.invocation.database().catalog().resolve(key.parent(), draft.name.schema());
    change.require(Privilege.REFERENCES, parent);
    List<String> columns = key.columns().stream().map(this::keyColumn).toList();
    if (draft.keys.stream().noneMatch(index -> startsWith(index, columns))) {
      List<Constraint.KeyPart> parts =
          columns.stream()
              .<Constraint.KeyPart>map(column -> new Constraint.KeyPart.OfColumn(column, 0, false))
              .toList();
      draft.addKey(
          new Constraint.Key(
              key.name() != null ? key.name() : key.indexName(), Constraint.Key.Kind.INDEX, parts));
    }
    List<String> parentColumns =
        key.parentColumns().isEmpty() ? primaryKeyOf(parent, name) : key.parentColumns();
    if (change.find(parent) instanceof TableDefinition table) {
      for (int i = 0; i < Math.min(columns.size(), parentColumns.size()); i++) {
        int place = table.columnIndex(parentColumns.get(i));
        if (place >= 0) {
          requireNonNull(draft.column(columns.get(i))).orderAs(table.columns().get(place).type());
        }
      }
    }
    draft.foreignKeys.add(
        new ForeignKeyDefinition(
            name, columns, parent, parentColumns, key.onDelete(), key.onUpdate()));
  }

  private List<String> primaryKeyOf(ObjectName parent, String constraint) {
    DraftKey own = draft.primaryKey();
    if (parent.equals(draft.name) && own != null) {
      return own.parts.stream().map(part -> part.column().name()).toList();
    }
    if (change.find(parent) instanceof TableDefinition table && table.hasDeclaredPrimaryKey()) {
      return table.primaryKey().parts().stream()
          .map(part -> table.columns().get(part.column()).name())
          .toList();
    }
    throw DefinitionError.NO_PARENT_INDEX.error(constraint, parent.name());
  }

  private String keyColumn(String name) {
    DraftColumn column = draft.column(name);
    if (column == null) {
      throw DefinitionError.NO_KEY_COLUMN.error(name);
    }
    return column.name();
  }

  private static boolean startsWith(DraftKey index, List<String> columns) {
    return index.parts.stream().noneMatch(part -> part.elementType() != null)
        && index.parts.stream()
            .takeWhile(part -> part.prefixLength() == 0)
            .limit(columns.size())
            .map(part -> part.column().name())
            .toList()
            .equals(columns);
  }

  private boolean hasCheck(String name) {
    return draft.checks.stream().anyMatch(check -> check.name().equalsIgnoreCase(name));
  }

  private String nameFor(
      Constraint constraint, String infix, Stream<String> others, ErrorCode ifTaken) {
    String given = constraint.name();
    if (given == null) {
      Set<String> taken =
          others.map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
      return Identifiers.numbered(
          draft.name.name() + infix, 1, name -> taken.contains(name.toLowerCase(Locale.ROOT)));
    }
    if (others.anyMatch(
        Identifiers.check(given, DefinitionError.BAD_INDEX_NAME)::equalsIgnoreCase)) {
      throw ifTaken.error(given);
    }
    return given;
  }
}
