package io.rowlock.sql.parser;

import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Definition.CreateView;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.TableOptions;
import io.rowlock.sql.value.Collation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Statements that define schemas, tables, indexes and views. */
record DefinitionParser(Tokens in) {
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "TRIGGER", "triggers",
          "EVENT", "events",
          "FUNCTION", "stored functions",
          "ROLE", "roles",
          "TABLESPACE", "tablespaces",
          "SERVER", "federated tables",
          "SEQUENCE", "sequences",
          "RESOURCE", "resource groups");

  private static final Set<String> SCHEMA_OPTIONS =
      ReservedWords.words("DEFAULT CHARACTER CHARSET COLLATE ENCRYPTION");

  Definition definition() {
    return switch (in.next().key()) {
      case "CREATE" -> create();
      case "ALTER" -> alter();
      case "DROP" -> drop();
      case "RENAME" -> renameTables();
      default -> {
        in.accept("TABLE");
        yield new Definition.TruncateTable(in.qualifiedName());
      }
    };
  }

  private Definition create() {
    if (in.acceptAny("DATABASE", "SCHEMA")) {
      boolean ifNotExists = in.ifNotExists();
      return new Definition.CreateSchema(in.name(), ifNotExists, CollationOptions.read(in));
    }
    if (in.accept("TABLE")) {
      return createTable();
    }
    if (acceptTemporary()) {
      in.expect("TABLE");
      return new Definition.Temporary(createTable());
    }
    in.refuse(ConstraintParser.UNSUPPORTED_INDEXES);
    if (in.at("UNIQUE") || in.at("INDEX")) {
      return createIndex();
    }
    return viewOrProcedure(
        in.accept("OR", "REPLACE") ? CreateView.Mode.CREATE_OR_REPLACE : CreateView.Mode.CREATE);
  }

  private Definition alter() {
    if (in.acceptAny("DATABASE", "SCHEMA")) {
      Name name = in.atAny(SCHEMA_OPTIONS) ? null : in.name();
      in.refuse("read-only schemas", "READ", "ONLY");
      if (!in.atAny(SCHEMA_OPTIONS)) {
        throw in.unexpected();
      }
      return new Definition.AlterSchema(name, CollationOptions.read(in));
    }
    in.refuse("ALTER PROCEDURE", "PROCEDURE");
    return in.accept("TABLE")
        ? new AlterTableParser(in).alterTable()
        : viewOrProcedure(CreateView.Mode.ALTER);
  }

  static Collation requiredCollation(Tokens in) {
    Collation collation = CollationOptions.read(in);
    if (collation == null) {
      throw in.unexpected();
    }
    return collation;
  }

  private Definition createTable() {
    boolean ifNotExists = in.ifNotExists();
    QualifiedName name = in.qualifiedName();
    if (in.at("LIKE") || in.at("(", "LIKE")) {
      return new Definition.CreateTableLike(
          name, ifNotExists, in.at("(") ? in.bracketed(this::like) : like());
    }
    List<ColumnParser> columns = new ArrayList<>();
    List<Constraint> constraints = new ArrayList<>();
    if (!in.atBracketedQuery() && in.accept("(")) {
      ConstraintParser parser = new ConstraintParser(in);
      do {
        if (parser.atConstraint()) {
          constraints.add(parser.constraint());
        } else {
          columns.add(ColumnParser.read(in, constraints));
        }
      } while (in.accept(","));
      in.expect(")");
    }
    TableOptions options = tableOptions();
    if (in.at("IGNORE") || in.at("REPLACE")) {
      throw Tokens.unsupported("CREATE TABLE ... IGNORE and REPLACE");
    }
    Query query = in.accept("AS") || in.atQuery() ? new QueryParser(in).query() : null;
    List<ColumnDeclaration> declared =
        columns.stream().map(column -> column.declare(options.collation())).toList();
    return new Definition.CreateTable(name, ifNotExists, declared, constraints, options, query);
  }

  private QualifiedName like() {
    in.expect("LIKE");
    return in.qualifiedName();
  }

  private TableOptions tableOptions() {
    TableOptionsParser options = new TableOptionsParser(in);
    while (options.accept()) {
      in.accept(",");
    }
    return options.result();
  }

  private Definition createIndex() {
    Constraint.Key.Kind kind =
        in.accept("UNIQUE") ? Constraint.Key.Kind.UNIQUE : Constraint.Key.Kind.INDEX;
    in.expect("INDEX");
    boolean ifNotExists = in.ifNotExists();
    String name = in.thin() && in.at("ON") ? null : in.identifier();
    ConstraintParser constraints = new ConstraintParser(in);
    constraints.indexType();
    in.expect("ON");
    Definition index =
        new Definition.CreateIndex(in.qualifiedName(), constraints.key(name, kind), ifNotExists);
    skipAdvice();
    return index;
  }

  private void skipAdvice() {
    while (in.at("ALGORITHM") || in.at("LOCK")) {
      AlterTableParser.acceptAdvice(in);
    }
  }

  private Definition viewOrProcedure(CreateView.Mode mode) {
    CreateView.Algorithm algorithm =
        in.accept("ALGORITHM", "=") ? in.oneOf(CreateView.Algorithm.values()) : null;
    AccountName definer =
        in.accept("DEFINER", "=") ? new AccountParser(in).accountOrCurrent() : null;
    in.refuse(UNSUPPORTED);
    if (mode == CreateView.Mode.CREATE && algorithm == null && in.accept("PROCEDURE")) {
      return new ProcedureParser(in).procedure(definer);
    }
    Definition.Security security =
        in.accept("SQL", "SECURITY") ? in.oneOf(Definition.Security.values()) : null;
    in.expect("VIEW");
    QualifiedName name = in.qualifiedName();
    List<String> columns = in.optionalNames();
    in.expect("AS");
    return new CreateView(
        name, mode, columns, viewQuery(), algorithm, definer, security, checkOption());
  }

  private Query viewQuery() {
    int mark = in.mark();
    Query query = new QueryParser(in).query();
    for (Token token : in.since(mark)) {
      if (token.kind() == Token.Kind.PARAMETER
          || token.kind() == Token.Kind.AT_NAME
          || token.key().equals("@@")) {
        throw SyntaxError.VIEW_WITH_VARIABLE.error();
      }
    }
    return query;
  }

  private CreateView.CheckOption checkOption() {
    if (!in.accept("WITH")) {
      return CreateView.CheckOption.NONE;
    }
    boolean local = !in.accept("CASCADED") && in.accept("LOCAL");
    in.expect("CHECK", "OPTION");
    return local ? CreateView.CheckOption.LOCAL : CreateView.CheckOption.CASCADED;
  }

  private Definition drop() {
    if (acceptTemporary()) {
      if (!in.at("TABLE") && !in.at("TABLES")) {
        throw in.unexpected();
      }
      return new Definition.Temporary(drop());
    }
    in.refuse(UNSUPPORTED);

    String kind = in.peek().key();
    in.expectAny("DATABASE", "SCHEMA", "TABLE", "TABLES", "VIEW", "INDEX", "PROCEDURE");
    boolean ifExists = in.ifExists();
    return switch (kind) {
      case "DATABASE", "SCHEMA" -> new Definition.DropSchema(in.name(), ifExists);
      case "PROCEDURE" -> new Definition.DropProcedure(in.qualifiedName(), ifExists);
      case "INDEX" -> dropIndex(ifExists);
      default -> {
        List<QualifiedName> names = in.commaSeparated(in::qualifiedName);
        ifExists |= in.thin() && in.ifExists();
        // MySQL reads these two for the sake of other systems' scripts, and gives them no meaning.
        in.acceptAny("RESTRICT", "CASCADE");
        yield kind.equals("VIEW")
            ? new Definition.DropViews(names, ifExists)
            : new Definition.DropTables(names, ifExists);
      }
    };
  }

  private Definition dropIndex(boolean ifExists) {
    QualifiedName index = in.qualifiedName();
    if (in.thin() && !in.at("ON")) {
      return new Definition.DropIndex(index, null, in.ifExists() || ifExists);
    }
    in.expect("ON");
    QualifiedName table = in.qualifiedName();
    skipAdvice();
    return new Definition.DropIndex(index, table, ifExists);
  }

  private Definition renameTables() {
    in.expectAny("TABLE", "TABLES");
    return new Definition.RenameTables(in.commaSeparated(this::rename));
  }

  private Definition.RenameTables.Rename rename() {
    QualifiedName from = in.qualifiedName();
    in.expect("TO");
    return new Definition.RenameTables.Rename(from, in.qualifiedName());
  }

  private boolean acceptTemporary() {
    if (in.thin()) {
      in.refuse("temporary tables in a thin client's SQL", "TEMPORARY");
    }
    return in.accept("TEMPORARY");
  }
}
