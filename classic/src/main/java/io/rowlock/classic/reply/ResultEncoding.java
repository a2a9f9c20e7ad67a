package io.rowlock.classic.reply;

import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.variable.Settings;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How a session wants its text and its times.
 *
 * @param characterSet {@code character_set_results}. Under null and {@code binary}, each column's
 *     text is sent in that column's own set
 * @param connection {@code collation_connection}
 */
public record ResultEncoding(
    @Nullable CharacterSet characterSet, Collation connection, ZoneId zone) {
  public static ResultEncoding of(Settings settings) {
    return new ResultEncoding(
        settings.resultsCharacterSet(), settings.textCollation(), settings.zone());
  }

  /** A name or a message. */
  byte[] name(String text) {
    return RawBytes.encode(text, characterSet == null ? CharacterSet.UTF8MB4 : characterSet);
  }

  /** That in which a column's values are sent. */
  CharacterSet characterSetOf(ResultColumn column) {
    return characterSet == null || characterSet == CharacterSet.BINARY
        ? ownCollation(column).characterSet()
        : characterSet;
  }

  /** That which a column is said to have. It is {@code binary} that makes a client see bytes. */
  Collation collationOf(ResultColumn column) {
    Collation own = ownCollation(column);
    if (characterSet == null || own.equals(Collation.BINARY)) {
      return own;
    }
    return connection.characterSet() == characterSet ? connection : characterSet.defaultCollation();
  }

  /** As in MySQL, a table's JSON is text that passes for bytes, and computed JSON is text. */
  static Collation ownCollation(ResultColumn column) {
    return switch (column.type().kind()) {
      case UUID -> Collation.DEFAULT;
      case JSON -> column.origin() == null ? Collation.UTF8MB4_BIN : Collation.BINARY;
      default -> column.type().collation();
    };
  }
}
