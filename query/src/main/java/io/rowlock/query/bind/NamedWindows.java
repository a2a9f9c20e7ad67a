package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.ast.Window;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The {@code WINDOW} clause of a query block. */
final class NamedWindows {
  private static final String UNNAMED = "<unnamed window>";

  private final Map<String, Window> written = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  NamedWindows(List<Window.Named> windows) {
    for (Window.Named each : windows) {
      if (written.put(each.name(), each.window()) != null) {
        throw WindowError.DEFINED_TWICE.error(each.name());
      }
    }
  }

  /** The window of a call, with all that it inherits, and under the name that messages use. */
  Window.Named resolve(Window window) {
    String name = window.base() != null && window.isBare() ? window.base() : UNNAMED;
    return resolve(new Window.Named(name, window));
  }

  Window.Named resolve(Window.Named named) {
    Window window = named.window();
    for (int steps = 0; window.base() != null; steps++) {
      Window base = written.get(window.base());
      if (base == null) {
        throw WindowError.UNDEFINED.error(window.base());
      }
      if (steps == written.size()) {
        throw WindowError.CIRCULAR.error();
      }
      window = window.isBare() ? base : inherit(named.name(), window, base);
    }
    return new Window.Named(named.name(), window);
  }

  private static Window inherit(String name, Window window, Window base) {
    String baseName = requireNonNull(window.base());
    if (!window.partitionBy().isEmpty()) {
      throw WindowError.PARTITIONED_AGAIN.error();
    }
    if (base.frame() != null) {
      throw WindowError.BASE_HAS_FRAME.error(baseName);
    }
    if (!window.orderBy().isEmpty() && !base.orderBy().isEmpty()) {
      throw WindowError.ORDERED_AGAIN.error(name, baseName);
    }
    return new Window(
        base.base(),
        base.partitionBy(),
        window.orderBy().isEmpty() ? base.orderBy() : window.orderBy(),
        window.frame());
  }
}
