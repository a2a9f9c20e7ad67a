package io.rowlock.server.cli;

import java.lang.reflect.Field;

/**
 * From Java 24 on, the first use of {@code sun.misc.Unsafe} by a library prints four lines that ask
 * the user to write to its authors. Protobuf, JCTools, lz4-java and Chronicle Map all use it. Only
 * a JVM flag turns the notice off, and a jar cannot carry one, so this marks it as given.
 */
final class UnsafeNotice {
  private static final int FIRST_RELEASE = 24;

  private UnsafeNotice() {}

  /** False if this Java keeps the mark elsewhere; it then prints its notice, and nothing fails. */
  static boolean skip() {
    if (Runtime.version().feature() < FIRST_RELEASE) {
      return true;
    }
    try {
      Field given = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
      given.setAccessible(true);
      given.setBoolean(null, true);
      return true;
    } catch (ReflectiveOperationException | RuntimeException moved) {
      return false;
    }
  }
}
