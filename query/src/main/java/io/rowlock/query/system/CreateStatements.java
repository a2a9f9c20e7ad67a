package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.ddl.DocumentCollections;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints the statements that would make a schema, a table or a view again, as MySQL does. */
record CreateStatements(Notation notation) {
  String of(SchemaDefinition schema, boolean ifNotExists) {
    return "CREATE DATABASE "
        + (ifNotExists ? "/*!32312 IF NOT EXISTS*/ " : "")
        + notation.name(schema.name())
        + " /*!40100 DEFAULT CHARACTER SET "
        + schema.collation().characterSet().sqlName()
        + (goesWithoutSaying(schema.collation()) ? "" : " COLLATE " + schema.collation())
        + " */ /*!80016 DEFAULT ENCRYPTION='N' */";
  }

  String of(TableDefinition table, @Nullable Long nextAutoValue) {
    StringJoiner lines = new StringJoiner(",\n  ", " (\n  ", "\n)");
    table.columns().stream()
        .filter(column -> !column.hidden())
        .forEach(column -> lines.add(column(column, table.collation())));
    table.indexes().stream()
        .flatMap(index -> index.parts().stream())
        .filter(part -> isOnPath(table, part))
        .forEach(
            part ->
                lines.add(
                    column(
                        pathColumn(table, table.columns().get(part.column())), table.collation())));
    VisibleCatalog.indexesOf(table).forEach(index -> lines.add(index(table, index)));
    table.foreignKeys().stream()
        .sorted(Comparator.comparing(ForeignKeyDefinition::name, String.CASE_INSENSITIVE_ORDER))
        .forEach(key -> lines.add(key.sql(table.name().schema(), notation)));
    table.checks().stream()
        .sorted(Comparator.comparing(CheckDefinition::name, String.CASE_INSENSITIVE_ORDER))
        .forEach(check -> lines.add(check(check)));
    Validation validation = table.validation();
    if (validation != null
        && !validation.schema().equals(DocumentCollections.NO_VALIDATION.schema())) {
      lines.add(check(asCheck(validation, table)));
    }
    return (table.isTemporary() ? "CREATE TEMPORARY TABLE " : "CREATE TABLE ")
        + notation.name(table.name().name())
        + lines
        + " ENGINE="
        + TableListings.ENGINE
        + (nextAutoValue == null || nextAutoValue == 1
            ? ""
            : " AUTO_INCREMENT=" + Long.toUnsignedString(nextAutoValue))
        + " DEFAULT CHARSET="
        + table.collation().characterSet().sqlName()
        + (goesWithoutSaying(table.collation()) ? "" : " COLLATE=" + table.collation())
        + (table.comment().isEmpty() ? "" : " COMMENT=" + SqlWriter.quoteText(table.comment()));
  }

  /** The view's own schema is left out if it is the current one, so that a dump loads into any. */
  String of(ViewDefinition view, AccountName definer, @Nullable String currentSchema) {
    boolean atHome = view.name().schema().equals(currentSchema);

    return "CREATE ALGORITHM="
        + view.algorithm()
        + " DEFINER="
        + account(definer)
        + " SQL SECURITY "
        + view.security()
        + " VIEW "
        + (atHome ? "" : notation.name(view.name().schema()) + ".")
        + notation.name(view.name().name())
        + (canLabel(view)
            ? ""
            : view.columns().stream()
                .map(notation::name)
                .collect(Collectors.joining(",", " (", ")")))
        + " AS "
        + query(view, atHome ? currentSchema : null)
        + (view.checkOption() == Definition.CreateView.CheckOption.NONE
            ? ""
            : " WITH " + view.checkOption() + " CHECK OPTION");
  }

  /** Its stored text starts with the definer, whose names are in back quotes. */
  String of(ProcedureDefinition procedure, AccountName definer) {
    String start = "CREATE DEFINER=";
    String stored = new CreateStatements(Notation.DEFAULT).account(procedure.definer());
    return start
        + account(definer)
        + procedure.source().substring(start.length() + stored.length());
  }

  String query(ViewDefinition view, @Nullable String omittedSchema) {
    return notation.query(
        canLabel(view) ? labelled(view) : view.query(), view.defaultSchema(), omittedSchema);
  }

  /** What a key part on a hidden column is on. */
  String keyExpression(ColumnDefinition column, IndexDefinition.Part part) {
    String value =
        column.generated() == null
            ? notation.name(column.name())
            : notation.expression(column.generated().expression());
    SqlType element = part.elementType();
    if (element == null) {
      return value;
    }
    String type =
        element.kind().isInteger()
            ? (element.unsigned() ? "unsigned" : "signed")
            : element.sql().replaceFirst("^var", "");
    return "cast(" + value + " as " + type + " array)";
  }

  /**
   * Whether its select list can carry the names of its columns. A name that CREATE VIEW gave in a
   * list could hide, as an alias, one that the later clauses use.
   */
  private static boolean canLabel(ViewDefinition view) {
    if (!(view.query() instanceof Query.Select select)) {
      return false;
    }
    long stars = select.items().stream().filter(SelectItem.AllColumns.class::isInstance).count();
    Set<String> sources = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> renamed = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < view.columns().size(); i++) {
      sources.add(view.sourceColumns().get(i));
      if (!view.columns().get(i).equals(view.sourceColumns().get(i))) {
        renamed.addAll(List.of(view.columns().get(i), view.sourceColumns().get(i)));
      }
    }
    return (stars == 0 || (stars == 1 && sources.size() == view.columns().size()))
        && Stream.of(
                select.groupBy().stream(),
                Stream.ofNullable(select.having()),
                select.windows().stream().flatMap(named -> named.window().keys()),
                select.orderBy().stream().map(Ordering::expression))
            .flatMap(clause -> clause)
            .flatMap(Expression::parts)
            .noneMatch(
                part ->
                    part instanceof Expression.Column column
                        && column.table() == null
                        && renamed.contains(column.name()));
  }

  /** Its query with each column named, and {@code *} spelt out as it was when the view was made. */
  private static Query labelled(ViewDefinition view) {
    Query.Select select = (Query.Select) view.query();
    List<Expression> values = new ArrayList<>();
    for (SelectItem item : select.items()) {
      if (item instanceof SelectItem.AllColumns star) {
        Name table = star.table() == null ? null : star.table().name();
        int width = view.columns().size() - select.items().size() + 1;
        for (String column : view.sourceColumns().subList(values.size(), values.size() + width)) {
          values.add(new Expression.Column(null, table, column));
        }
      } else {
        values.add(((SelectItem.Single) item).expression());
      }
    }
    List<SelectItem> items =
        IntStream.range(0, values.size())
            .<SelectItem>mapToObj(
                i -> new SelectItem.Single(values.get(i), view.columns().get(i), ""))
            .toList();
    return select.selecting(items);
  }

  /** Whether it is a part of a collection's index, other than one on the elements of an array. */
  static boolean isOnPath(TableDefinition table, IndexDefinition.Part part) {
    return table.columns().get(part.column()).isIndexedPath() && part.elementType() == null;
  }

  /**
   * The column that MySQL would index for a collection's path. A path that is keyed as JSON has its
   * type in a second hidden column, whose name continues that of the first.
   */
  private static ColumnDefinition pathColumn(TableDefinition table, ColumnDefinition path) {
    Expression value = requireNonNull(path.generated()).expression();
    SqlType type =
        table.columns().stream()
            .filter(other -> other.name().startsWith(path.name() + "$"))
            .findFirst()
            .orElse(path)
            .type();
    boolean unquotes = path.type().kind() == TypeKind.JSON && !type.kind().isNumeric();
    return ColumnDefinition.of(path.name(), type, path.nullable())
        .generatedAs(unquotes ? Expression.call("json_unquote", value) : value, false)
        .with(ColumnDefinition.Visibility.INVISIBLE);
  }

  /** SQL has no other way to say that a collection has a JSON Schema, and MySQL says it so too. */
  private static CheckDefinition asCheck(Validation validation, TableDefinition table) {
    Value schema = Value.of(validation.schema().toString());
    return new CheckDefinition(
        "$val_strict_" + table.id(),
        Expression.call(
            "json_schema_valid",
            new Expression.Literal(schema, SqlType.of(schema)),
            Expression.column(TableDefinition.DOCUMENT)),
        validation.strict());
  }

  private String column(ColumnDefinition column, Collation inherited) {
    SqlType type = column.type();
    StringBuilder line =
        new StringBuilder(notation.name(column.name())).append(' ').append(type.sql());
    if (type.kind().isText() && !type.collation().equals(inherited)) {
      line.append(" CHARACTER SET ").append(type.collation().characterSet().sqlName());
    }
    if (type.kind().isText()
        && !(type.collation().equals(inherited) && isDefaultOfItsSet(inherited))) {
      line.append(" COLLATE ").append(type.collation());
    }
    if (column.generated() != null) {
      line.append(" GENERATED ALWAYS AS (")
          .append(notation.expression(column.generated().expression()))
          .append(column.isVirtual() ? ") VIRTUAL" : ") STORED");
    }
    line.append(
        !column.nullable() ? " NOT NULL" : type.kind() == TypeKind.TIMESTAMP ? " NULL" : "");
    ColumnDefault initial = ColumnDefault.of(column);
    if (initial != null) {
      line.append(" DEFAULT ").append(initial.declared(notation));
    } else if (column.nullable() && column.generated() == null && !type.kind().isLob()) {
      line.append(" DEFAULT NULL");
    }
    return line.append(column.onUpdateNow() ? " ON UPDATE " + ColumnDefault.now(type) : "")
        .append(column.autoIncrement() ? " AUTO_INCREMENT" : "")
        .append(column.isVisible() ? "" : " /*!80023 INVISIBLE */")
        .append(comment(column.comment()))
        .toString();
  }

  private String index(TableDefinition table, IndexDefinition index) {
    StringJoiner parts = new StringJoiner(",", " (", ")");
    for (IndexDefinition.Part part : index.parts()) {
      ColumnDefinition column = table.columns().get(part.column());
      String key =
          column.hidden() && !isOnPath(table, part)
              ? "(" + keyExpression(column, part) + ")"
              : notation.name(column.name())
                  + (part.prefixLength() == 0 ? "" : "(" + part.prefixLength() + ")");
      parts.add(key + (part.descending() ? " DESC" : ""));
    }
    String head =
        index.isPrimary()
            ? "PRIMARY KEY"
            : (index.unique() ? "UNIQUE KEY " : "KEY ") + notation.name(index.name());
    return head
        + parts
        + comment(index.comment())
        + (index.visible() ? "" : " /*!80000 INVISIBLE */");
  }

  private String account(AccountName account) {
    return notation.name(account.user()) + "@" + notation.name(account.host());
  }

  private String check(CheckDefinition check) {
    return "CONSTRAINT "
        + notation.name(check.name())
        + " CHECK ("
        + notation.expression(check.condition())
        + ")"
        + (check.enforced() ? "" : " /*!80016 NOT ENFORCED */");
  }

  /** That of utf8mb4 is always named, since older servers have another default for that set. */
  private static boolean goesWithoutSaying(Collation collation) {
    return isDefaultOfItsSet(collation) && !collation.equals(Collation.DEFAULT);
  }

  private static boolean isDefaultOfItsSet(Collation collation) {
    return collation.equals(collation.characterSet().defaultCollation());
  }

  private static String comment(String comment) {
    return comment.isEmpty() ? "" : " COMMENT " + SqlWriter.quoteText(comment);
  }
}
