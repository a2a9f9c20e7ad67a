package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.SessionCommand.Setting;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** {@code SET}, {@code USE}, {@code DO}, {@code KILL}, and the statements that prepare others. */
final class SessionParser {
  /** Reserved words that are values of system variables all the same. */
  private static final Set<String> RESERVED_VALUES =
      ReservedWords.words("ON ALL BINARY ROW SYSTEM");

  private final Tokens in;
  private final ExpressionParser expressions;

  /** A scope's keyword holds for the names after it, until the next one. */
  private VariableScope scope = VariableScope.SESSION;

  SessionParser(Tokens in) {
    this.in = in;
    this.expressions = new ExpressionParser(in);
  }

  SessionCommand command() {
    if (in.accept("USE")) {
      return new SessionCommand.Use(in.name());
    }
    if (in.accept("DO")) {
      return new SessionCommand.Do(in.commaSeparated(expressions::expression));
    }
    in.expect("KILL");
    boolean queryOnly = !in.accept("CONNECTION") && in.accept("QUERY");
    return new SessionCommand.Kill(expressions.expression(), queryOnly);
  }

  SessionCommand prepared() {
    if (in.accept("PREPARE")) {
      String name = statementName();
      in.expect("FROM");
      if (!in.at(Token.Kind.AT_NAME)) {
        return new SessionCommand.Prepare(name, Literals.word(in.string()));
      }
      return new SessionCommand.Prepare(name, new Expression.UserVariable(in.userVariable()));
    }
    if (in.accept("EXECUTE")) {
      return new SessionCommand.Execute(
          statementName(), in.accept("USING") ? in.commaSeparated(in::userVariable) : List.of());
    }
    in.expectAny("DEALLOCATE", "DROP");
    in.expect("PREPARE");
    return new SessionCommand.Deallocate(statementName());
  }

  private String statementName() {
    return in.identifier().toLowerCase(Locale.ROOT);
  }

  /** What follows {@code SET}. */
  SessionCommand setVariables() {
    in.refuse("roles", "ROLE");
    in.refuse("roles", "DEFAULT", "ROLE");
    if (in.thin()) {
      in.refuse("SET STREAMING", "STREAMING");
      if (in.accept("SCHEMA")) {
        return new SessionCommand.Use(in.name());
      }
    }
    return new SessionCommand.SetVariables(in.commaSeparated(this::setting));
  }

  private Setting setting() {
    if (in.at(Token.Kind.AT_NAME)) {
      String name = in.userVariable();
      in.expectAny("=", ":=");
      return new Setting.OfUser(name, expressions.expression());
    }
    if (in.at("@@")) {
      Expression.SystemVariable variable = OperandParser.systemVariable(in, true);
      return new Setting.OfSystem(variable.scope(), variable.name(), systemValue());
    }
    if (in.accept("NAMES")) {
      return new Setting.Names(in.accept("DEFAULT") ? null : names());
    }
    if (TypeParser.acceptCharacterSet(in)) {
      return new Setting.ClientCharacterSet(
          in.accept("DEFAULT") ? null : Collation.ofCharacterSet(in.wordOrString()));
    }
    VariableScope named = OperandParser.scope(in);
    scope = named == VariableScope.UNSPECIFIED ? scope : named;
    return new Setting.OfSystem(scope, OperandParser.variableName(in), systemValue());
  }

  private Collation names() {
    String characterSet = in.wordOrString();
    String collation = in.accept("COLLATE") && !in.accept("DEFAULT") ? in.wordOrString() : null;
    return Collation.resolve(characterSet, collation, Collation.DEFAULT);
  }

  private Expression systemValue() {
    in.expectAny("=", ":=");
    Token following = in.peek(1);
    boolean alone =
        following.kind() == Token.Kind.END
            || following.key().equals(",")
            || following.key().equals(";");
    if (alone && in.atAny(RESERVED_VALUES)) {
      return Literals.word(in.next().text());
    }
    boolean parameter = in.isProcedureParameter(0);
    Expression value = expressions.expressionOrDefault();
    return !parameter && value instanceof Expression.Column word && word.table() == null
        ? Literals.word(word.name())
        : value;
  }
}
