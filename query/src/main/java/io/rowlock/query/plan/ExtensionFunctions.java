package io.rowlock.query.plan;

import io.rowlock.sql.expr.Expr;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Functions that a frontend adds, for example to see inside its own values. They are deterministic
 * and thread-safe, so generated columns may use them; the catalog then keeps their names for good.
 */
public final class ExtensionFunctions {
  private final Map<String, Function<List<Expr>, Expr>> functions = new ConcurrentHashMap<>();

  /**
   * @param name in lower case
   */
  public void register(String name, Function<List<Expr>, Expr> factory) {
    functions.put(name, factory);
  }

  Optional<Expr> call(String name, List<Expr> arguments) {
    return Optional.ofNullable(functions.get(name)).map(factory -> factory.apply(arguments));
  }
}
