package io.rowlock.xplugin.admin;

import io.rowlock.protocol.x.message.XSql;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.List;

/** The named arguments of an admin command, or those of an object among them. */
final class AdminArguments {
  private final String command;
  private final String prefix;
  private final JsonObject members;

  private AdminArguments(String command, String prefix, JsonObject members) {
    this.command = command;
    this.prefix = prefix;
    this.members = members;
  }

  static AdminArguments of(XSql.StmtExecute message) {
    String command = Scalars.text(message.getStmt(), "the command");
    if (message.getArgsCount() == 0) {
      return new AdminArguments(command, "", JsonObject.EMPTY);
    }
    if (message.getArgsCount() == 1
        && Scalars.json(message.getArgs(0)) instanceof JsonObject members) {
      return new AdminArguments(command, "", members);
    }
    throw XError.ARGUMENTS_NOT_OBJECT.error();
  }

  String command() {
    return command;
  }

  /** Fails if there is an argument of any other name. */
  AdminArguments only(String... names) {
    if (names.length == 0 && !isEmpty()) {
      throw XError.ARGUMENT_COUNT.error(0, members.size());
    }
    for (int i = 0; i < members.size(); i++) {
      if (!List.of(names).contains(members.name(i))) {
        throw XError.UNKNOWN_ARGUMENT.error(members.name(i), command);
      }
    }
    return this;
  }

  boolean isEmpty() {
    return members.size() == 0;
  }

  boolean has(String name) {
    return members.get(name) != null;
  }

  JsonValue value(String name) {
    JsonValue value = members.get(name);
    if (value == null) {
      throw XError.MISSING_ARGUMENT.error(prefix + name);
    }
    return value;
  }

  String text(String name) {
    return as(JsonValue.Text.class, value(name), name).value();
  }

  String text(String name, String otherwise) {
    return has(name) ? text(name) : otherwise;
  }

  boolean flag(String name) {
    return as(JsonValue.Bool.class, value(name), name).value();
  }

  boolean flag(String name, boolean otherwise) {
    return has(name) ? flag(name) : otherwise;
  }

  long number(String name) {
    return as(JsonValue.Int.class, value(name), name).value();
  }

  /** One that is absent has no members. */
  AdminArguments object(String name) {
    return nested(name, has(name) ? value(name) : JsonObject.EMPTY);
  }

  /** Wherever a list is wanted, one item will do. */
  List<String> texts(String name) {
    return items(name).stream().map(item -> as(JsonValue.Text.class, item, name).value()).toList();
  }

  List<AdminArguments> objects(String name) {
    return items(name).stream().map(item -> nested(name, item)).toList();
  }

  QueryException invalid(String name) {
    return XError.ARGUMENT_VALUE.error(prefix + name);
  }

  private List<JsonValue> items(String name) {
    List<JsonValue> items = JsonArray.wrap(value(name)).elements();
    if (items.isEmpty()) {
      throw invalid(name);
    }
    return items;
  }

  private AdminArguments nested(String name, JsonValue value) {
    if (value instanceof JsonObject object) {
      return new AdminArguments(command, prefix + name + ".", object);
    }
    throw XError.ARGUMENT_TYPE.error(prefix + name);
  }

  private <T> T as(Class<T> type, JsonValue value, String name) {
    if (!type.isInstance(value)) {
      throw invalid(name);
    }
    return type.cast(value);
  }
}
