package io.rowlock.tools.notation;

import java.util.Locale;

/** The kinds of column that an import tells apart. The server knows their sizes. */
public enum ValueType {
  BOOLEAN,
  INTEGER,
  DECIMAL,
  FLOAT,
  DOUBLE,
  /** A date, with or without a time. */
  MOMENT,
  TEXT,
  BINARY,
  JSON,
  /** A TIME or a UUID, whose text the server reads, and which is never empty. */
  OTHER;

  /**
   * @param name a {@code DATA_TYPE} of {@code information_schema}
   */
  public static ValueType ofSql(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "boolean", "tinyint", "smallint", "mediumint", "int", "bigint", "bit", "year" -> INTEGER;
      case "decimal" -> DECIMAL;
      case "float" -> FLOAT;
      case "double" -> DOUBLE;
      case "date", "datetime", "timestamp" -> MOMENT;
      case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob" -> BINARY;
      case "json" -> JSON;
      case "time", "uuid" -> OTHER;
      default -> TEXT;
    };
  }

  public boolean isNumber() {
    return this == INTEGER || this == DECIMAL || this == FLOAT || this == DOUBLE;
  }
}
