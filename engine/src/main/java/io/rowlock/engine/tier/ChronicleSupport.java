package io.rowlock.engine.tier;

import java.util.List;
import java.util.Optional;

/** What Chronicle Map needs of the JVM. This class loads none of it. */
final class ChronicleSupport {
  /** The jar's manifest must have these as {@code Add-Opens}. */
  private static final List<String> OPENS =
      List.of(
          "java.base/java.lang",
          "java.base/java.lang.reflect",
          "java.base/sun.nio.ch",
          "java.base/jdk.internal.ref",
          "jdk.compiler/com.sun.tools.javac.file");

  private ChronicleSupport() {}

  /** Why a map cannot be opened, if it cannot. */
  static Optional<String> obstacle() {
    for (String needed : OPENS) {
      String[] moduleAndPackage = needed.split("/", 2);
      Optional<Module> module = ModuleLayer.boot().findModule(moduleAndPackage[0]);
      if (module.isEmpty()) {
        return Optional.of("this Java runtime lacks the module " + moduleAndPackage[0]);
      }
      if (!module.get().isOpen(moduleAndPackage[1], ChronicleSupport.class.getModule())) {
        return Optional.of("the JVM was started without --add-opens " + needed + "=ALL-UNNAMED");
      }
    }
    return Optional.empty();
  }

  /** Turns off the library's banner, usage reports and helper threads. */
  static void configure() {
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
    System.setProperty("background.releaser", "false");
  }
}
