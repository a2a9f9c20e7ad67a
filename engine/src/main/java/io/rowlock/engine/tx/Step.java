package io.rowlock.engine.tx;

import org.jspecify.annotations.Nullable;

/**
 * The work of one statement. It may be started several times, so it must have no lasting effect but
 * through its {@link Attempt}, and must let unchecked exceptions that it does not know pass.
 */
@FunctionalInterface
public interface Step<T extends @Nullable Object> {
  T run(Attempt attempt);
}
