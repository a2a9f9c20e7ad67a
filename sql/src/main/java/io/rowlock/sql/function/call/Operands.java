package io.rowlock.sql.function.call;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.Utf8;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;

/**
 * The values of a call's arguments in one evaluation, read as what the function wants.
 *
 * <p>Under the binary collation, {@link #chars} gives a character for each byte and {@link #string}
 * turns them back, so one body serves text and byte strings alike.
 */
public final class Operands {
  private final Call call;
  private final Value[] values;
  private final Environment env;

  Operands(Call call, Value[] values, Environment env) {
    this.call = call;
    this.values = values;
    this.env = env;
  }

  public String name() {
    return call.arguments().name();
  }

  public Environment env() {
    return env;
  }

  public int size() {
    return values.length;
  }

  public Value value(int index) {
    return values[index];
  }

  public SqlType type(int index) {
    return call.arguments().type(index);
  }

  public boolean isNull(int index) {
    return values[index].isNull();
  }

  public Collation collation() {
    return call.derivation().collation();
  }

  public boolean isBinary() {
    return collation().equals(Collation.BINARY);
  }

  public long integer(int index) {
    return Coercions.toLong(number(index), env);
  }

  /** An optional argument. */
  public long integer(int index, long otherwise) {
    return index < size() ? integer(index) : otherwise;
  }

  public long bits(int index) {
    return Coercions.toBits(number(index), env);
  }

  public double real(int index) {
    return Coercions.toDouble(number(index), env);
  }

  public BigDecimal decimal(int index) {
    return Coercions.toDecimal(number(index), env);
  }

  private Value number(int index) {
    return Coercions.numberOf(values[index], type(index));
  }

  public String text(int index) {
    return Coercions.toText(values[index], type(index), env);
  }

  public byte[] bytes(int index) {
    return Coercions.toBytes(values[index], type(index), env);
  }

  public String chars(int index) {
    return isBinary() ? new String(bytes(index), ISO_8859_1) : text(index);
  }

  /** An argument as a JSON value: text becomes a JSON string. */
  public JsonValue json(int index) {
    return Coercions.toJsonPart(
        values[index], Coercions.jsonSourceType(call.arguments().get(index)), env);
  }

  /** The call's result, from characters as {@link #chars} gives them. */
  public Value string(String chars) {
    if (isBinary()) {
      return Value.of(chars.getBytes(ISO_8859_1));
    }
    if (chars.length() > Value.MAX_BYTES / 3) {
      reserve(Utf8.length(chars));
    }
    CharacterSet set = collation().characterSet();
    return Value.of(set == CharacterSet.UTF8MB4 ? chars : set.restrict(chars));
  }

  /** To be called before making a result of the length, which fails if that is too much. */
  public void reserve(long length) {
    checkLength(length);
    env.expect(length);
  }

  /** To be called as a result grows; fails if the length is too much. */
  public void checkLength(long length) {
    if (length > Value.MAX_BYTES) {
      throw FunctionError.RESULT_TOO_LARGE.error(name(), Value.MAX_BYTES);
    }
  }

  /** Complains of the problem, and gives NULL for the call to return. */
  public Value fail(QueryException problem) {
    env.complain(problem);
    return Value.NULL;
  }
}
