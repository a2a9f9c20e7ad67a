package io.rowlock.query.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The system tables' names and columns, which {@code tables.txt} declares. */
final class SystemColumns {
  /** As in MySQL, so that it yields to the collation of any user's column that it meets. */
  static final Collation WORD_ORDER = Collation.named("utf8mb3_general_ci");

  static final Collation NAME_ORDER = Collation.named("utf8mb3_bin");

  private static final Pattern COLUMN =
      Pattern.compile("(\\w+) ([a-z]+)(?:\\((.*)\\))?( unsigned)?( bin)?(!)?");

  /** By the names as they are spelt, in order. */
  static final Map<ObjectName, List<ColumnDefinition>> TABLES = read();

  private SystemColumns() {}

  private static Map<ObjectName, List<ColumnDefinition>> read() {
    Map<ObjectName, List<ColumnDefinition>> tables = new TreeMap<>();
    try (InputStream in = requireNonNull(SystemColumns.class.getResourceAsStream("tables.txt"))) {
      for (String paragraph : new String(in.readAllBytes(), UTF_8).split("\\R\\R", -1)) {
        if (!paragraph.startsWith("#")) {
          String[] parts = paragraph.split("[.\\s]", 3);
          tables.put(
              new ObjectName(parts[0], parts[1]),
              Stream.of(parts[2].split(";")).map(column -> column(column.strip())).toList());
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return Collections.unmodifiableMap(tables);
  }

  private static ColumnDefinition column(String declaration) {
    Matcher parts = COLUMN.matcher(declaration);
    if (!parts.matches()) {
      throw new IllegalStateException("Not a column: " + declaration);
    }
    SqlType type =
        parts.group(2).equals("name")
            ? SqlType.varchar(64, NAME_ORDER)
            : type(TypeKind.valueOf(parts.group(2).toUpperCase(Locale.ROOT)), parts.group(3))
                .withCollation(parts.group(5) == null ? WORD_ORDER : NAME_ORDER);
    return ColumnDefinition.of(
        parts.group(1), parts.group(4) == null ? type : type.asUnsigned(), parts.group(6) == null);
  }

  /** The size is a length, the digits of a second, or labels in quotes. */
  private static SqlType type(TypeKind kind, @Nullable String size) {
    SqlType plain = SqlType.of(kind);
    if (size == null) {
      return plain;
    }
    if (kind.hasLabels()) {
      List<String> labels = List.of(size.replace("'", "").split(",", -1));
      return new SqlType(kind, 0, 0, false, false, plain.collation(), labels);
    }
    int number = Integer.parseInt(size);
    return kind.isTemporal()
        ? SqlType.timestamp(number)
        : new SqlType(kind, number, 0, false, false, plain.collation(), List.of());
  }
}
