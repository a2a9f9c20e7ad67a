package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Show;
import io.rowlock.sql.ast.Show.Filter;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.error.QueryException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code SHOW} and {@code DESCRIBE}. */
record ShowParser(Tokens in) {
  private static final Set<String> UNSUPPORTED =
      ReservedWords.words(
          """
          BINLOG ENGINE EXTENDED OPEN PROFILE RELAYLOG USER
          """);

  Show show() {
    in.expect("SHOW");
    if (in.accept("CREATE")) {
      return showCreate();
    }
    if (TypeParser.acceptCharacterSet(in)) {
      return new Show.CharacterSets(filter());
    }
    boolean full = in.accept("FULL");
    boolean global = OperandParser.scope(in) == VariableScope.GLOBAL;
    in.accept("STORAGE");
    Token subject = in.next();
    return switch (subject.key()) {
      case "DATABASES", "SCHEMAS" -> new Show.Databases(filter());
      case "TABLES" -> new Show.Tables(schema(), full, filter());
      case "TABLE" -> {
        in.expect("STATUS");
        yield new Show.TableStatus(schema(), filter());
      }
      case "COLUMNS", "FIELDS" -> new Show.Columns(table(), full, filter());
      case "INDEX", "INDEXES", "KEYS" -> new Show.Indexes(table(), where());
      case "VARIABLES" -> new Show.Variables(global, filter());
      case "STATUS" -> new Show.Status(global, filter());
      case "PROCESSLIST" -> new Show.ProcessList();
      case "WARNINGS", "ERRORS" ->
          new Show.Warnings(subject.key().equals("ERRORS"), new QueryParser(in).limit());
      case "GRANTS" ->
          new Show.Grants(in.accept("FOR") ? new AccountParser(in).accountOrCurrent() : null);
      case "COLLATION" -> new Show.Collations(filter());
      case "ENGINES" -> new Show.Engines();
      case "PRIVILEGES" -> new Show.Privileges();
      case "PROCEDURE", "FUNCTION" -> {
        in.expect("STATUS");
        yield new Show.Routines(subject.key().equals("FUNCTION"), filter());
      }
      case "COUNT" -> {
        in.expect("(", "*", ")");
        boolean errors = in.at("ERRORS");
        in.expectAny("WARNINGS", "ERRORS");
        yield new Show.WarningCount(errors);
      }
      case "TRIGGERS", "EVENTS" ->
          new Show.Absent(Show.Absent.Kind.valueOf(subject.key()), schema(), filter());
      default -> new Show.Absent(absentOfServer(subject), null, Filter.NONE);
    };
  }

  private Show.Absent.Kind absentOfServer(Token subject) {
    return switch (subject.key()) {
      case "PLUGINS", "PROFILES", "REPLICAS" -> Show.Absent.Kind.valueOf(subject.key());
      case "BINARY", "MASTER" -> {
        if (in.accept("LOGS")) {
          yield Show.Absent.Kind.BINARY_LOGS;
        }
        in.accept("LOG");
        in.expect("STATUS");
        yield Show.Absent.Kind.BINARY_LOG_STATUS;
      }
      case "REPLICA", "SLAVE" -> {
        if (in.accept("HOSTS")) {
          yield Show.Absent.Kind.REPLICAS;
        }
        in.expect("STATUS");
        yield Show.Absent.Kind.REPLICA_STATUS;
      }
      default -> throw unknown("SHOW ", subject);
    };
  }

  private Show showCreate() {
    Token subject = in.next();
    return switch (subject.key()) {
      case "DATABASE", "SCHEMA" -> {
        boolean ifNotExists = in.ifNotExists();
        yield new Show.CreateDatabase(in.name(), ifNotExists);
      }
      case "TABLE" -> new Show.CreateTable(in.qualifiedName());
      case "VIEW" -> new Show.CreateView(in.qualifiedName());
      case "PROCEDURE" -> new Show.CreateProcedure(in.qualifiedName());
      case "FUNCTION", "TRIGGER", "EVENT" ->
          new Show.CreateAbsent(
              Show.CreateAbsent.Subject.valueOf(subject.key()), in.qualifiedName());
      default -> throw unknown("SHOW CREATE ", subject);
    };
  }

  /** What follows {@code DESCRIBE}: a table, and perhaps a pattern for its columns. */
  Show describe() {
    QualifiedName table = in.qualifiedName();
    boolean filtered = in.atIdentifier() || in.at(Token.Kind.STRING);
    return new Show.Columns(
        table, false, filtered ? new Filter(Literals.word(in.wordOrString()), null) : Filter.NONE);
  }

  private QueryException unknown(String prefix, Token subject) {
    return UNSUPPORTED.contains(subject.key())
        ? Tokens.unsupported(prefix + subject.key())
        : in.unexpected(subject);
  }

  private @Nullable Name schema() {
    return in.acceptAny("FROM", "IN") ? in.name() : null;
  }

  private QualifiedName table() {
    in.expectAny("FROM", "IN");
    QualifiedName table = in.qualifiedName();
    Name schema = schema();
    return schema == null ? table : new QualifiedName(schema, table.name());
  }

  private Filter filter() {
    if (!in.accept("LIKE")) {
      return where();
    }
    return new Filter(
        in.at(Token.Kind.PARAMETER) ? in.parameter() : Literals.word(in.string()), null);
  }

  private Filter where() {
    return new Filter(null, new ExpressionParser(in).clause("WHERE"));
  }
}
