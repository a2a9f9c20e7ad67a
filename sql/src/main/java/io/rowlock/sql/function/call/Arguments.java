package io.rowlock.sql.function.call;

import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The name and arguments of a call that is being built, and the ways to finish it. */
public record Arguments(String name, List<Expr> list) {
  /** Computes a result, which must conform to the call's type, from the arguments' values. */
  @FunctionalInterface
  public interface Body {
    Value apply(Operands in);
  }

  public int size() {
    return list.size();
  }

  public Expr get(int index) {
    return list.get(index);
  }

  public SqlType type(int index) {
    return list.get(index).type();
  }

  /** The most characters that an argument has as text. */
  public long length(int index) {
    return type(index).maxTextLength();
  }

  /** The most characters that the arguments have together. */
  public long totalLength() {
    return list.stream().mapToLong(argument -> argument.type().maxTextLength()).sum();
  }

  public boolean anyNullable() {
    for (Expr argument : list) {
      if (argument.nullable()) {
        return true;
      }
    }
    return false;
  }

  /** The argument's value if it is a constant other than NULL. */
  public @Nullable Value constant(int index) {
    return index < size() && get(index) instanceof Constant constant && !constant.value().isNull()
        ? constant.value()
        : null;
  }

  /** An argument that the grammar gives as a word, such as a unit or a collation's name. */
  public String word(int index) {
    Value word = constant(index);
    if (word == null) {
      throw FunctionError.WRONG_ARGUMENTS.error(name);
    }
    return word.text();
  }

  /** The same call with other arguments. */
  public Arguments with(Expr... others) {
    return new Arguments(name, List.of(others));
  }

  /** The collation that the arguments from the first index up to the second agree on. */
  public Derivation derive(int from, int to) {
    return Derivation.of(name, list.subList(from, Math.min(to, size())));
  }

  private Arguments unpadded() {
    return new Arguments(name, list.stream().map(Expr::unpadded).toList());
  }

  /** A call that is NULL just when an argument is. */
  public Call total(SqlType type, Body body) {
    return new Call(unpadded(), type, anyNullable(), true, Call.plain(type), body);
  }

  /** A call that is NULL when an argument is, and may be at other times. */
  public Call partial(SqlType type, Body body) {
    return new Call(unpadded(), type, true, true, Call.plain(type), body);
  }

  /** A call whose body sees NULL arguments. */
  public Call nullAware(SqlType type, boolean nullable, Body body) {
    return new Call(unpadded(), type, nullable, false, Call.plain(type), body);
  }

  /** A {@link #partial} call that gives a string of at most the length, under the derivation. */
  public Call string(Derivation derivation, long length, Body body) {
    return partial(SqlType.string(length, derivation.collation()), body).under(derivation);
  }
}
