package io.rowlock.query.catalog;

import java.util.List;
import java.util.Optional;

/** The schemas of computed tables. They are not in the catalog, and nothing can be made in them. */
public final class SystemSchemas {
  public static final List<String> NAMES =
      List.of("information_schema", "mysql", "performance_schema");

  private SystemSchemas() {}

  /** The other system schemas show each user only what concerns that user. */
  public static boolean isOpenToAll(String name) {
    return !name.equals("mysql");
  }

  /** The schema's name as it is spelt, if it is one of these in any case. */
  public static Optional<String> named(String name) {
    return NAMES.stream().filter(name::equalsIgnoreCase).findFirst();
  }
}
