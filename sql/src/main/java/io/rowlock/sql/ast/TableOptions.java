package io.rowlock.sql.ast;

import io.rowlock.sql.value.Collation;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options of a table. Null means not given.
 *
 * @param collation the one named, or else the default of the character set named
 * @param storageHints options such as {@code ENGINE} and {@code ROW_FORMAT}, which only choose
 *     among MySQL's ways to store a table, by their names in upper case
 * @param cacheParameters Ignite's {@code WITH "key=value,..."}, the keys in upper case; a key
 *     without a value has {@code true}
 */
public record TableOptions(
    @Nullable Collation collation,
    @Nullable Long autoIncrement,
    @Nullable String comment,
    Map<String, String> storageHints,
    Map<String, String> cacheParameters) {
  public static final TableOptions NONE = new TableOptions(null, null, null, Map.of(), Map.of());

  public TableOptions {
    storageHints = Map.copyOf(storageHints);
    cacheParameters = Map.copyOf(cacheParameters);
  }
}
