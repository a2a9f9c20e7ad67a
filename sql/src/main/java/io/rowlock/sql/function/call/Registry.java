package io.rowlock.sql.function.call;

import io.rowlock.sql.expr.Expr;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Functions by lower-case name. Filled once, by one thread, and only read after that. */
public final class Registry {
  /** As a greatest argument count: no limit. */
  public static final int MANY = Integer.MAX_VALUE;

  /** Checks a call's arguments and makes its expression. */
  @FunctionalInterface
  public interface Builder {
    Expr build(Arguments args);
  }

  /** A function. It is deterministic if the same arguments always give the same result. */
  public record Entry(int minArguments, int maxArguments, boolean deterministic, Builder builder) {}

  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> volatileNames = new HashSet<>();

  /** Adds a function under its names, which are separated by commas. */
  public void add(String names, int minArguments, int maxArguments, Builder builder) {
    put(names, new Entry(minArguments, maxArguments, true, builder));
  }

  /** Adds a function that reads the clock or chance. */
  public void addVarying(String names, int minArguments, int maxArguments, Builder builder) {
    put(names, new Entry(minArguments, maxArguments, false, builder));
  }

  /** Adds a function whose result may change even within a statement. */
  public void addVolatile(String names, int minArguments, int maxArguments, Builder builder) {
    addVarying(names, minArguments, maxArguments, builder);
    volatileNames.addAll(List.of(names.split(", ", -1)));
  }

  public boolean isVolatile(String name) {
    return volatileNames.contains(name);
  }

  private void put(String names, Entry entry) {
    for (String name : names.split(", ", -1)) {
      if (entries.put(name, entry) != null) {
        throw new IllegalStateException("two functions are named " + name);
      }
    }
  }

  public @Nullable Entry find(String name) {
    return entries.get(name);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }
}
