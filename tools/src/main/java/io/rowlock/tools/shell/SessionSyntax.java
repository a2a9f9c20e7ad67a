package io.rowlock.tools.shell;

import io.rowlock.sql.value.CharacterSet;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.remote.XClient;
import java.util.List;
import java.util.regex.Pattern;

/** What the shell must know of how the server reads the session's statements. */
record SessionSyntax(boolean backslashEscapes, boolean ansiQuotes, CharacterSet characterSet) {
  static final SessionSyntax DEFAULT = new SessionSyntax(true, false, CharacterSet.UTF8MB4);

  private static final Pattern SET = Pattern.compile("(?i)(?:/\\*!\\d*\\s*)?SET\\b");
  private static final Pattern SETTING = Pattern.compile("(?i)sql_mode|names|char(?:set|acter)");

  static SessionSyntax askOf(XClient client) {
    List<String> row =
        XClient.rowsOf(client.sql("SELECT @@sql_mode, @@character_set_client LIMIT 1")).get(0);
    return new SessionSyntax(
        !row.get(0).contains("NO_BACKSLASH_ESCAPES"),
        row.get(0).contains("ANSI_QUOTES"),
        CharacterSet.named(row.get(1)));
  }

  static boolean mayChangeBy(String sql) {
    return SET.matcher(sql).lookingAt() && SETTING.matcher(sql).find();
  }

  /** Whether a backslash between these quotes escapes the next character. */
  boolean escapesIn(char quote) {
    return backslashEscapes && (quote == '\'' || (quote == '"' && !ansiQuotes));
  }

  /** The text as the server expects it. No character is ever replaced. */
  byte[] encode(String sql) {
    int foreign = characterSet.firstForeign(sql);
    if (foreign >= 0) {
      throw new CommandException(
          ExitStatus.BAD_DATA,
          "the session's character set, %s, lacks the character U+%04X; run SET NAMES utf8mb4 first"
              .formatted(characterSet.sqlName(), sql.codePointAt(foreign)));
    }
    return characterSet.encode(sql);
  }
}
