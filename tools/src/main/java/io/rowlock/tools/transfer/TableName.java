package io.rowlock.tools.transfer;

import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Printable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table's or collection's name, with its schema. */
record TableName(String schema, String name) {
  private static final Pattern FORM =
      Pattern.compile("(?s)(`(?:[^`]|``)++`|[^.`]+)\\.(`(?:[^`]|``)++`|[^`]+)");

  /** The first dot ends the schema, unless backticks say otherwise. */
  static TableName parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new CommandException(
          ExitStatus.USAGE, Printable.quoted(text) + " is not SCHEMA.NAME, such as shop.orders");
    }
    return new TableName(unquoted(parts.group(1)), unquoted(parts.group(2)));
  }

  String sql() {
    return SqlWriter.quoteName(schema) + "." + SqlWriter.quoteName(name);
  }

  @Override
  public String toString() {
    return schema + "." + name;
  }

  private static String unquoted(String part) {
    return part.startsWith("`") ? part.substring(1, part.length() - 1).replace("``", "`") : part;
  }
}
