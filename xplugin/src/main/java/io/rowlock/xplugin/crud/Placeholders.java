package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XData;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.Parser;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.List;

/**
 * What the placeholders of one message stand for. The first are the message's own arguments. In a
 * message that is being prepared, the rest are parameters, counted from zero.
 */
final class Placeholders {
  /** Each use of an argument counts, so that a small message cannot stand for a huge one. */
  static final long MAX_USED_BYTES = 128 << 20;

  private final List<Constant> values;
  private final boolean allowsParameters;
  private final List<Integer> ids = new ArrayList<>(0);
  private int parameterCount;
  private int parameterUses;
  private long usedBytes;

  private Placeholders(List<XData.Scalar> own, List<Constant> further, boolean allowsParameters) {
    this.values = new ArrayList<>(own.size() + further.size());
    this.allowsParameters = allowsParameters;
    own.forEach(scalar -> values.add(Scalars.constant(scalar)));
    values.addAll(further);
  }

  static Placeholders bound(List<XData.Scalar> own, List<Constant> further) {
    return new Placeholders(own, further, false);
  }

  static Placeholders open(List<XData.Scalar> own) {
    return new Placeholders(own, List.of(), true);
  }

  Expression at(int position) {
    if (position >= 0 && position < values.size()) {
      usedBytes += values.get(position).value().weight();
      if (usedBytes > MAX_USED_BYTES) {
        throw XError.ARGUMENTS_TOO_LARGE.error(MAX_USED_BYTES);
      }
      return Trees.literal(values.get(position));
    }
    int index = position - values.size();
    if (!allowsParameters || position < 0 || index >= Parser.MAX_PARAMETERS) {
      throw XError.BAD_EXPRESSION.error("Invalid value of placeholder");
    }
    parameterUses++;
    parameterCount = Math.max(parameterCount, index + 1);
    return new Expression.Parameter(index);
  }

  /** How many arguments an execution needs, for what has been translated so far. */
  int parameterCount() {
    return parameterCount;
  }

  int parameterUses() {
    return parameterUses;
  }

  /** The parameter as the text of a key. */
  Expression asId(Expression.Parameter parameter) {
    ids.add(parameter.index());
    return Expression.call("concat", parameter);
  }

  /** The parameters that are used {@link #asId as ids}. */
  List<Integer> ids() {
    return ids;
  }
}
