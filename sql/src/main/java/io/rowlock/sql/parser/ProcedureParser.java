package io.rowlock.sql.parser;

import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Definition.CreateProcedure;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Procedures, which are a list of statements with {@code IN} parameters. */
final class ProcedureParser {
  private static final Set<String> CONTROL_FLOW =
      ReservedWords.words(
          "BEGIN DECLARE IF CASE LOOP WHILE REPEAT LEAVE ITERATE RETURN OPEN FETCH CLOSE RESIGNAL");

  private static final List<String> DATA_ACCESS =
      List.of("CONTAINS SQL", "NO SQL", "READS SQL DATA", "MODIFIES SQL DATA");

  private final Tokens in;
  private Definition.Security security = Definition.Security.DEFINER;
  private boolean deterministic;
  private String dataAccess = DATA_ACCESS.get(0);
  private String comment = "";

  ProcedureParser(Tokens in) {
    this.in = in;
  }

  /** What follows {@code CREATE PROCEDURE}. */
  Definition procedure(@Nullable AccountName definer) {
    if (in.inProcedure()) {
      throw SyntaxError.NESTED_PROCEDURE.error();
    }
    if (in.thin()) {
      throw Tokens.unsupported("CREATE PROCEDURE in the thin dialect");
    }
    boolean ifNotExists = in.ifNotExists();
    QualifiedName name = in.qualifiedName();
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    int start = in.mark();
    List<CreateProcedure.Parameter> parameters = in.bracketedListOrEmpty(() -> parameter(seen));
    String parametersText = Lexer.requireValid(in.textSince(start, Integer.MAX_VALUE), in.syntax());
    boolean more = true;
    while (more) {
      more = characteristic();
    }
    int mark = in.mark();
    List<String> names = List.copyOf(seen);
    body(names);
    String text = Lexer.requireValid(in.textSince(mark, Integer.MAX_VALUE), in.syntax());
    // The catalog keeps only the text, which a versioned comment across its edge would break.
    List<Statement> body = Parser.parseProcedureBody(text, names, in.syntax());
    return new CreateProcedure(
        name,
        ifNotExists,
        parameters,
        parametersText,
        body,
        text,
        in.syntax(),
        definer,
        security,
        deterministic,
        dataAccess,
        comment);
  }

  private CreateProcedure.Parameter parameter(Set<String> seen) {
    if (in.at("OUT") || in.at("INOUT")) {
      throw Tokens.unsupported("OUT parameters");
    }
    in.accept("IN");
    String name = in.identifier();
    if (!seen.add(name)) {
      throw SyntaxError.DUPLICATE_PARAMETER.error(name);
    }
    return new CreateProcedure.Parameter(name, new TypeParser(in).standaloneType(name));
  }

  private boolean characteristic() {
    for (String access : DATA_ACCESS) {
      if (in.accept(access.split(" ", -1))) {
        dataAccess = access;
        return true;
      }
    }
    if (in.accept("COMMENT")) {
      comment = in.string();
    } else if (in.accept("DETERMINISTIC")) {
      deterministic = true;
    } else if (in.accept("NOT", "DETERMINISTIC")) {
      deterministic = false;
    } else if (in.accept("SQL", "SECURITY")) {
      security = in.oneOf(Definition.Security.values());
    } else {
      return in.accept("LANGUAGE", "SQL");
    }
    return true;
  }

  List<Statement> body(List<String> parameterNames) {
    in.enterProcedure(parameterNames);
    if (!in.accept("BEGIN")) {
      return List.of(statement());
    }
    List<Statement> statements = new ArrayList<>();
    while (!in.accept("END")) {
      statements.add(statement());
      in.expect(";");
    }
    return statements;
  }

  private Statement statement() {
    if (in.atAny(CONTROL_FLOW)
        || in.peek(1).key().equals(":")
        || (in.at("SET") && in.isProcedureParameter(1))) {
      throw Tokens.unsupported("procedural control flow and variables");
    }
    Statement statement = new StatementParser(in).statement();
    if (statement instanceof SessionCommand.Use) {
      throw SyntaxError.NOT_IN_PROCEDURE.error("USE");
    }
    if (statement instanceof AccountCommand.CreateUsers
        || statement instanceof AccountCommand.AlterUsers) {
      // The body is stored as text, and a password must not be.
      throw Tokens.unsupported("CREATE USER, ALTER USER and SET PASSWORD in a procedure");
    }
    return statement;
  }
}
