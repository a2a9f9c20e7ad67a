package io.rowlock.sql.parser;

import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import java.util.List;
import java.util.Map;

/** Tells from its first words which family a statement is of. */
record StatementParser(Tokens in) {
  private static final Map<String, String> UNSUPPORTED =
      Map.ofEntries(
          Map.entry("XA", "XA transactions"),
          Map.entry("COPY", "COPY"),
          Map.entry("HANDLER", "HANDLER"),
          Map.entry("INSTALL", "plugins and components"),
          Map.entry("UNINSTALL", "plugins and components"),
          Map.entry("RESET", "RESET"),
          Map.entry("SIGNAL", "SIGNAL"),
          Map.entry("GET", "GET DIAGNOSTICS"),
          Map.entry("SHUTDOWN", "SHUTDOWN"));

  Statement statement() {
    if (in.at("DROP", "PREPARE")) {
      return new SessionParser(in).prepared();
    }
    return switch (in.peek().key()) {
      case "CREATE", "ALTER", "DROP", "RENAME", "TRUNCATE" ->
          in.peek(1).key().equals("USER") && !in.at("TRUNCATE")
              ? new AccountParser(in).command()
              : new DefinitionParser(in).definition();
      case "ANALYZE", "CHECK", "CHECKSUM", "OPTIMIZE", "REPAIR" ->
          new MaintenanceParser(in).statement();
      case "GRANT", "REVOKE" -> new AccountParser(in).command();
      case "LOCK", "UNLOCK" -> new LockParser(in).lockOrUnlock();
      case "FLUSH" -> new LockParser(in).flush();
      case "PREPARE", "EXECUTE", "DEALLOCATE" -> new SessionParser(in).prepared();
      case "BEGIN", "START", "COMMIT", "ROLLBACK", "SAVEPOINT", "RELEASE" ->
          new TransactionParser(in).control();
      case "SET" -> set();
      case "USE", "DO", "KILL" -> new SessionParser(in).command();
      case "SHOW" -> new ShowParser(in).show();
      case "EXPLAIN", "DESCRIBE", "DESC" -> explain();
      case "CALL" -> call();
      case "LOAD" -> new LoadParser(in).load();
      default -> queryOrWrite();
    };
  }

  private Statement queryOrWrite() {
    in.refuse(UNSUPPORTED);
    QueryParser queries = new QueryParser(in);
    List<Query.CommonTable> with = queries.commonTables();
    if (in.atQuery() || in.at("(")) {
      return queries.statement(with);
    }
    return new WriteParser(in).write(with);
  }

  private Statement set() {
    in.expect("SET");
    if (in.at("PASSWORD")) {
      return new AccountParser(in).setPassword();
    }
    if (in.at("TRANSACTION")
        || (in.at(Token.Kind.WORD) && in.peek(1).key().equals("TRANSACTION"))) {
      return new TransactionParser(in).setTransaction();
    }
    return new SessionParser(in).setVariables();
  }

  private Statement explain() {
    in.next();
    boolean analyze = in.accept("ANALYZE");
    in.refuse("EXPLAIN FOR CONNECTION", "FOR", "CONNECTION");
    Statement.Explain.Format format =
        analyze ? Statement.Explain.Format.TREE : Statement.Explain.Format.TRADITIONAL;
    if (in.accept("FORMAT", "=")) {
      format = in.oneOf(Statement.Explain.Format.values());
    } else if (!analyze
        && !in.accept("PLAN", "FOR")
        && in.atIdentifier()
        && !WriteParser.startsWrite(in)) {
      return new ShowParser(in).describe();
    }
    if (analyze && format != Statement.Explain.Format.TREE) {
      throw Tokens.unsupported("EXPLAIN ANALYZE with " + format + " format");
    }
    Statement explained = queryOrWrite();
    return new Statement.Explain(
        explained instanceof SessionCommand.SelectInto into ? into.query() : explained,
        format,
        analyze);
  }

  private Statement call() {
    in.expect("CALL");
    QualifiedName name = in.qualifiedName();
    return new Statement.CallProcedure(
        name,
        in.at("(") ? in.bracketedListOrEmpty(new ExpressionParser(in)::expression) : List.of());
  }
}
