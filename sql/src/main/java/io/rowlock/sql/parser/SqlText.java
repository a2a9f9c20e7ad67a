package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Syntax;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** SQL being written. Whatever came from a user goes in through a method that quotes it. */
final class SqlText {
  /** Unwinds the writers once the text has passed its limit. */
  static final class Full extends RuntimeException {
    private static final long serialVersionUID = 1;

    Full() {
      super(null, null, false, false);
    }
  }

  private final StringBuilder text = new StringBuilder();
  private final int maxLength;
  private final List<Expression.Literal> arguments;
  private int unnumberedParameters;
  private boolean backslashEscapes = true;
  private @Nullable Notation notation;
  private @Nullable ViewNames viewNames;

  SqlText() {
    this(Integer.MAX_VALUE, List.of());
  }

  /** The arguments, as far as they go, are written in place of their parameters. */
  SqlText(int maxLength, List<Expression.Literal> arguments) {
    this.arguments = arguments;
    this.maxLength = maxLength;
  }

  /** Text whose strings are for a reader of this syntax. */
  SqlText(Syntax syntax) {
    this();
    backslashEscapes = !syntax.has(Syntax.Feature.NO_BACKSLASH_ESCAPES);
  }

  /** Text in MySQL's notation: a view's query if there are names to qualify, else an expression. */
  SqlText(Notation notation, @Nullable ViewNames viewNames) {
    this();
    this.notation = notation;
    this.viewNames = viewNames;
  }

  boolean hasNotation() {
    return notation != null;
  }

  /** Whether even a string of the default character set is to name it. */
  boolean introducesStrings() {
    return notation != null && viewNames == null;
  }

  @Nullable ViewNames viewNames() {
    return viewNames;
  }

  /** How much more can be added. */
  int room() {
    return maxLength - text.length();
  }

  /** Adds keywords and symbols as they are. */
  SqlText add(String syntax) {
    text.append(syntax);
    if (room() < 0) {
      throw new Full();
    }
    return this;
  }

  SqlText addIf(boolean condition, String syntax) {
    return condition ? add(syntax) : this;
  }

  /** Adds the words that spell a constant. */
  SqlText words(Enum<?> constant) {
    return add(constant.name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }

  SqlText name(String name) {
    return notation != null
        ? add(notation.name(name))
        : add("`").add(name.replace("`", "``")).add("`");
  }

  SqlText name(Name name) {
    return addIf(!name.exact(), Lexer.ANY_CASE).name(name.text());
  }

  SqlText name(QualifiedName name) {
    return qualifier(name.schema()).name(name.name());
  }

  SqlText column(Expression.Column written) {
    Expression.Column column = viewNames == null ? written : viewNames.column(written);
    return qualifier(column.schema()).qualifier(column.table()).name(column.name());
  }

  SqlText table(QualifiedName table) {
    return name(viewNames == null ? table : viewNames.table(table));
  }

  SqlText qualifier(@Nullable Name name) {
    return name == null ? this : name(name).add(".");
  }

  SqlText alias(@Nullable String alias) {
    return alias == null ? this : add(hasNotation() ? " AS " : " as ").name(alias);
  }

  /** Adds names in brackets, if there are any. */
  SqlText names(List<String> names) {
    return list(" (", names, this::name).addIf(!names.isEmpty(), ")");
  }

  SqlText string(String content) {
    text.append('\'');
    for (int i = 0; i < content.length() && room() >= 0; i++) {
      char c = content.charAt(i);
      if (!backslashEscapes && c != '\'') {
        text.append(c);
        continue;
      }
      switch (c) {
        case '\'' -> text.append(hasNotation() ? "\\'" : "''");
        case '\\' -> text.append("\\\\");
        case '\0' -> text.append("\\0");
        case '\n' -> text.append("\\n");
        case '\r' -> text.append("\\r");
        default -> text.append(c);
      }
    }
    return add("'");
  }

  /** Adds the prefix and then the items between commas, if there are any. */
  <T> SqlText list(String prefix, List<T> items, Consumer<T> writer) {
    String separator = prefix;
    for (T item : items) {
      add(separator);
      writer.accept(item);
      separator = hasNotation() ? "," : ", ";
    }
    return this;
  }

  /** A plain {@code ?} if that gets the right index, which the order of clauses may prevent. */
  void parameter(int index) {
    if (index < arguments.size()) {
      new LiteralWriter(this).write(arguments.get(index));
    } else if (index == unnumberedParameters) {
      unnumberedParameters++;
      add("?");
    } else {
      add("?" + (index + 1));
    }
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
