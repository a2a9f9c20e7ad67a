package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.query.account.Principal;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.StatementText;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that describe connections. A connection's thread id is its own id. */
record ConnectionListings(Invocation invocation) {
  private static final int MAX_STATEMENT_LENGTH = 4096;

  /** Something that belongs to a connection. */
  private record Owned<T>(Connection connection, T item) {}

  /** A connection and the statement that it is running, seen at one moment. */
  record Client(
      Connection connection,
      @Nullable Principal principal,
      Connection.@Nullable Activity latest,
      boolean waits) {
    @Nullable StatementText statement() {
      return latest == null ? null : latest.statement();
    }
  }

  Stream<Client> processes() {
    Set<Long> waiting =
        invocation.database().transactions().locks().waiters().stream()
            .map(LockOwner::connectionId)
            .collect(Collectors.toSet());
    return connections()
        .map(
            connection -> {
              List<Connection.Activity> history = connection.history();
              return new Client(
                  connection,
                  connection.principal(),
                  history.isEmpty() ? null : history.get(history.size() - 1),
                  waiting.contains(connection.id()));
            });
  }

  Listing<Client> processList() {
    return Listing.<Client>information("PROCESSLIST")
        .number("ID", process -> process.connection.id())
        .text(
            "USER",
            process ->
                process.principal == null
                    ? "unauthenticated user"
                    : process.principal.account().user())
        .text("HOST", process -> process.principal == null ? null : process.principal.host())
        .name("DB", process -> process.connection.schema())
        .text(
            "COMMAND", process -> process.statement() == null && !process.waits ? "Sleep" : "Query")
        .number(
            "TIME",
            process ->
                process.latest == null
                    ? null
                    : Math.max(
                        0,
                        Duration.between(process.latest.start(), invocation.start()).toSeconds()))
        .text(
            "STATE",
            process ->
                process.waits
                    ? "waiting for a lock"
                    : process.statement() == null ? "" : "executing")
        .longText("INFO", process -> textOf(process.statement()))
        .text("PROTOCOL", process -> process.connection.protocol().name());
  }

  SystemTable performanceProcessList() {
    return processList()
        .pick("ID", "USER", "HOST", "DB", "COMMAND", "TIME", "STATE", "INFO")
        .constant("EXECUTION_ENGINE", "PRIMARY")
        .of(this::processes);
  }

  SystemTable threads() {
    return processList()
        .pick(
            "THREAD_ID=ID",
            "PROCESSLIST_ID=ID",
            "PROCESSLIST_USER=USER",
            "PROCESSLIST_HOST=HOST",
            "PROCESSLIST_DB=DB",
            "PROCESSLIST_COMMAND=COMMAND",
            "PROCESSLIST_TIME=TIME",
            "PROCESSLIST_STATE=STATE",
            "PROCESSLIST_INFO=INFO",
            "PROTOCOL")
        .of(this::processes);
  }

  SystemTable connectAttributes(boolean ownAccountOnly) {
    record Attribute(int position, String name, String value) {}
    return Listing.<Owned<Attribute>>performance("session_connect_attrs")
        .number("PROCESSLIST_ID", each -> each.connection.id())
        .name("ATTR_NAME", each -> each.item.name)
        .name("ATTR_VALUE", each -> each.item.value.isEmpty() ? null : each.item.value)
        .number("ORDINAL_POSITION", each -> each.item.position)
        .of(
            () ->
                owned(
                    connection -> {
                      List<Attribute> attributes = new ArrayList<>();
                      if (!ownAccountOnly || connection.belongsTo(invocation.principal())) {
                        connection
                            .attributes()
                            .forEach(
                                (name, value) ->
                                    attributes.add(new Attribute(attributes.size(), name, value)));
                      }
                      return attributes;
                    }));
  }

  SystemTable preparedStatements() {
    return Listing.<Owned<Connection.Prepared>>performance("prepared_statements_instances")
        .number("STATEMENT_ID", each -> each.item.serial())
        .longText("SQL_TEXT", each -> each.item.sql().get())
        .number("OWNER_THREAD_ID", each -> each.connection.id())
        .of(() -> owned(connection -> connection.prepared().values()));
  }

  SystemTable statementHistory() {
    return Listing.<Owned<Connection.Activity>>performance("events_statements_history")
        .number("THREAD_ID", each -> each.connection.id())
        .number("EVENT_ID", each -> each.item.number())
        .text(
            "EVENT_NAME",
            each -> each.item.prepared() ? "statement/com/Execute" : "statement/com/Query")
        .number("NO_INDEX_USED", each -> each.item.scannedAll() ? 1 : 0)
        .number(
            "NO_GOOD_INDEX_USED",
            each -> 0) // MySQL's "range checked for each record" never happens.
        .of(() -> owned(Connection::history).filter(each -> each.item.statement() == null));
  }

  /** Only the reader's own, since another session's belong to its thread. */
  SystemTable userVariables() {
    Map<String, Value> values = invocation.session().userVariables();
    return Listing.<String>performance("user_variables_by_thread")
        .number("THREAD_ID", name -> invocation.session().connection().id())
        .text("VARIABLE_NAME", name -> name)
        .longText(
            "VARIABLE_VALUE",
            name -> requireNonNull(values.get(name)).isNull() ? null : values.get(name).text())
        .of(() -> values.keySet().stream());
  }

  private Stream<Connection> connections() {
    return invocation.database().connections().visibleTo(invocation.principal()).stream();
  }

  private <T> Stream<Owned<T>> owned(Function<Connection, Collection<T>> items) {
    return connections()
        .flatMap(
            connection ->
                items.apply(connection).stream().map(item -> new Owned<>(connection, item)));
  }

  private static @Nullable String textOf(@Nullable StatementText statement) {
    return statement == null ? null : statement.start(MAX_STATEMENT_LENGTH);
  }
}
