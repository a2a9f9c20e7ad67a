package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Literal;
import io.rowlock.sql.ast.FileSyntax;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.ast.Write.OnDuplicate;
import io.rowlock.sql.value.CharacterSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Reads one {@code LOAD DATA}. */
final class LoadParser {
  private final Tokens in;
  private Literal fieldEnd = Literals.word("\t");
  private Literal quote = Literals.word("");
  private Literal escape;
  private Literal lineStart = Literals.word("");
  private Literal lineEnd = Literals.word("\n");

  LoadParser(Tokens in) {
    this.in = in;
    this.escape = Literals.word(in.has(Syntax.Feature.NO_BACKSLASH_ESCAPES) ? "" : "\\");
  }

  Write load() {
    in.expect("LOAD");
    if (in.thin() || !in.accept("DATA")) {
      throw Tokens.unsupported("LOAD " + in.peek().key());
    }
    if (in.inProcedure()) {
      throw SyntaxError.NOT_IN_PROCEDURE.error("LOAD DATA");
    }
    in.acceptAny("LOW_PRIORITY", "CONCURRENT");
    if (in.at("INFILE")) {
      throw SyntaxError.SERVER_FILE.error();
    }
    in.expect("LOCAL", "INFILE");
    String name = in.string();
    boolean replace = in.at("REPLACE");
    in.acceptAny("REPLACE", "IGNORE");
    in.expect("INTO", "TABLE");
    QualifiedName table = in.qualifiedName();
    in.refuse("partitions", "PARTITION");
    CharacterSet characterSet =
        TypeParser.acceptCharacterSet(in) ? CharacterSet.named(in.wordOrString()) : null;
    FileSyntax format = format();
    List<Expression> fields = in.at("(") ? in.bracketedListOrEmpty(this::field) : List.of();
    List<Assignment> assignments = in.accept("SET") ? new WriteParser(in).assignments() : List.of();
    // In MySQL, LOCAL means IGNORE unless the statement says REPLACE.
    return new Write.Insert(
        table,
        List.of(),
        new Write.Source.FromFile(name, characterSet, format, fields, assignments),
        !replace,
        replace ? new OnDuplicate.Replace() : new OnDuplicate.Fail(),
        List.of());
  }

  private FileSyntax format() {
    if (in.acceptAny("FIELDS", "COLUMNS")) {
      oneOrMore(this::fieldOption);
    }
    if (in.accept("LINES")) {
      oneOrMore(this::lineOption);
    }
    long skippedLines = 0;
    if (in.accept("IGNORE")) {
      skippedLines = in.number();
      in.expectAny("LINES", "ROWS");
    }
    return new FileSyntax(fieldEnd, quote, escape, lineStart, lineEnd, skippedLines);
  }

  private void oneOrMore(BooleanSupplier option) {
    boolean more = option.getAsBoolean();
    if (!more) {
      throw in.unexpected();
    }
    while (more) {
      more = option.getAsBoolean();
    }
  }

  private boolean fieldOption() {
    if (in.accept("TERMINATED", "BY")) {
      fieldEnd = mark();
    } else if (in.accept("ENCLOSED", "BY") || in.accept("OPTIONALLY", "ENCLOSED", "BY")) {
      quote = mark();
    } else if (in.accept("ESCAPED", "BY")) {
      escape = mark();
    } else {
      return false;
    }
    return true;
  }

  private boolean lineOption() {
    if (in.accept("TERMINATED", "BY")) {
      lineEnd = mark();
    } else if (in.accept("STARTING", "BY")) {
      lineStart = mark();
    } else {
      return false;
    }
    return true;
  }

  private Literal mark() {
    Token first = in.peek();
    Literal literal = Literals.read(in);
    if (literal == null || !literal.type().kind().isString()) {
      throw in.unexpected(first);
    }
    return literal;
  }

  private Expression field() {
    return in.at(Token.Kind.AT_NAME)
        ? new Expression.UserVariable(in.userVariable())
        : OperandParser.column(in);
  }
}
