package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Alteration;
import io.rowlock.sql.ast.Alteration.DropConstraint;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.TableOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one {@code ALTER TABLE}. */
final class AlterTableParser {
  private static final Set<String> PARTITION_WORDS = ReservedWords.words("PARTITION PARTITIONING");
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "ORDER",
          "ALTER TABLE ... ORDER BY",
          "DISCARD",
          "tablespaces",
          "IMPORT",
          "tablespaces",
          "LOGGING",
          "LOGGING and NOLOGGING",
          "NOLOGGING",
          "LOGGING and NOLOGGING");

  private final Tokens in;
  private final TableOptionsParser options;
  private final List<Alteration> alterations = new ArrayList<>();

  AlterTableParser(Tokens in) {
    this.in = in;
    this.options = new TableOptionsParser(in);
  }

  Definition alterTable() {
    boolean ifExists = in.ifExists();
    QualifiedName table = in.qualifiedName();
    if (!in.at(Token.Kind.END) && !in.at(";")) {
      do {
        alteration();
      } while (in.accept(","));
    }
    if (in.at("PARTITION", "BY")) {
      options.accept();
    }
    TableOptions given = options.result();
    if (!given.equals(TableOptions.NONE)) {
      alterations.add(new Alteration.SetOptions(given));
    }
    return new Definition.AlterTable(table, ifExists, alterations);
  }

  private void alteration() {
    in.refuse(UNSUPPORTED);
    if (PARTITION_WORDS.contains(in.peek(1).key()) && !in.thin()) {
      throw Tokens.unsupported("partitions");
    }
    if (in.accept("ADD")) {
      add();
    } else if (in.accept("DROP")) {
      drop();
    } else if (in.at("MODIFY") || in.at("CHANGE")) {
      change();
    } else if (in.accept("ALTER")) {
      alterations.add(alter());
    } else if (in.accept("RENAME")) {
      alterations.add(rename());
    } else if (in.accept("CONVERT", "TO")) {
      alterations.add(new Alteration.ConvertTo(DefinitionParser.requiredCollation(in)));
    } else if (in.accept("FORCE")) {
      alterations.add(new Alteration.Rebuild());
    } else if (!acceptAdvice(in)) {
      int mark = in.mark();
      boolean more = true;
      while (more) {
        more = options.accept();
      }
      if (in.mark() == mark) {
        throw in.unexpected();
      }
    }
  }

  /** Takes a clause that tells MySQL how to carry a change out, and leaves the result the same. */
  static boolean acceptAdvice(Tokens in) {
    if (in.accept("ALGORITHM")) {
      in.accept("=");
      in.expectAny("DEFAULT", "INSTANT", "INPLACE", "COPY");
      return true;
    }
    if (in.accept("LOCK")) {
      in.accept("=");
      in.expectAny("DEFAULT", "NONE", "SHARED", "EXCLUSIVE");
      return true;
    }
    return in.accept("ENABLE", "KEYS") || in.accept("DISABLE", "KEYS");
  }

  private void add() {
    in.accept("COLUMN");
    boolean ifNotExists = in.ifNotExists();
    boolean list = in.accept("(");
    do {
      addElement(ifNotExists, list);
    } while (list && in.accept(","));
    if (list) {
      in.expect(")");
    }
  }

  private void addElement(boolean ifNotExists, boolean inList) {
    List<Constraint> constraints = new ArrayList<>();
    ConstraintParser parser = new ConstraintParser(in);
    if (parser.atConstraint()) {
      constraints.add(parser.constraint());
    } else {
      ColumnDeclaration column = ColumnParser.read(in, constraints).declare(null);
      alterations.add(new Alteration.AddColumn(column, inList ? null : position(), ifNotExists));
    }
    if (ifNotExists && !constraints.isEmpty()) {
      throw Tokens.unsupported("ADD IF NOT EXISTS with a constraint");
    }
    addAll(constraints);
  }

  private void change() {
    boolean renames = in.next().key().equals("CHANGE");
    in.accept("COLUMN");
    String oldName = renames ? in.identifier() : null;
    List<Constraint> constraints = new ArrayList<>();
    ColumnDeclaration column = ColumnParser.read(in, constraints).declare(null);
    alterations.add(
        new Alteration.ChangeColumn(oldName == null ? column.name() : oldName, column, position()));
    addAll(constraints);
  }

  private void addAll(List<Constraint> constraints) {
    constraints.forEach(constraint -> alterations.add(new Alteration.AddConstraint(constraint)));
  }

  private Alteration.@Nullable Position position() {
    if (in.accept("FIRST")) {
      return new Alteration.Position(null);
    }
    return in.accept("AFTER") ? new Alteration.Position(in.identifier()) : null;
  }

  private void drop() {
    if (in.accept("PRIMARY", "KEY")) {
      alterations.add(new DropConstraint(DropConstraint.Kind.INDEX, "PRIMARY"));
    } else if (in.acceptAny("INDEX", "KEY")) {
      dropConstraint(DropConstraint.Kind.INDEX);
    } else if (in.accept("FOREIGN", "KEY")) {
      dropConstraint(DropConstraint.Kind.FOREIGN_KEY);
    } else if (in.accept("CHECK")) {
      dropConstraint(DropConstraint.Kind.CHECK);
    } else if (in.accept("CONSTRAINT")) {
      dropConstraint(DropConstraint.Kind.ANY);
    } else {
      in.accept("COLUMN");
      boolean ifExists = in.ifExists();
      for (String column : droppedColumns()) {
        alterations.add(new Alteration.DropColumn(column, ifExists));
      }
      in.acceptAny("RESTRICT", "CASCADE");
    }
  }

  private List<String> droppedColumns() {
    if (!in.thin()) {
      return List.of(in.identifier());
    }
    List<String> columns =
        new ArrayList<>(in.at("(") ? in.optionalNames() : List.of(in.identifier()));
    while (!in.at(",", "DROP") && !in.at(",", "ADD") && in.accept(",")) {
      columns.add(in.identifier());
    }
    return columns;
  }

  private void dropConstraint(DropConstraint.Kind kind) {
    alterations.add(new DropConstraint(kind, in.identifier()));
  }

  private Alteration alter() {
    if (in.accept("INDEX")) {
      String index = in.identifier();
      boolean visible = in.at("VISIBLE");
      in.expectAny("VISIBLE", "INVISIBLE");
      return new Alteration.SetIndexVisible(index, visible);
    }
    if (in.acceptAny("CHECK", "CONSTRAINT")) {
      String check = in.identifier();
      boolean enforced = !in.accept("NOT");
      in.expect("ENFORCED");
      return new Alteration.SetCheckEnforced(check, enforced);
    }
    in.accept("COLUMN");
    String column = in.identifier();
    if (in.accept("DROP", "DEFAULT")) {
      return new Alteration.SetDefault(column, null);
    }
    in.expect("SET");
    if (in.at("VISIBLE") || in.at("INVISIBLE")) {
      return new Alteration.SetColumnVisible(column, in.next().key().equals("VISIBLE"));
    }
    in.expect("DEFAULT");
    return new Alteration.SetDefault(column, ColumnParser.defaultValue(in));
  }

  private Alteration rename() {
    boolean column = in.accept("COLUMN");
    if (column || in.acceptAny("INDEX", "KEY")) {
      String from = in.identifier();
      in.expect("TO");
      String to = in.identifier();
      return column ? new Alteration.RenameColumn(from, to) : new Alteration.RenameIndex(from, to);
    }
    in.acceptAny("TO", "AS");
    return new Alteration.RenameTo(in.qualifiedName());
  }
}
