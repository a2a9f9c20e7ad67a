package io.rowlock.xplugin.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.account.Principal;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.reply.NoticeSwitches;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs a session's admin commands. */
public final class AdminCommands {
  public static final String NAMESPACE = "mysqlx";

  private final Session session;
  private final NoticeSwitches notices;
  private final OutputBuffer output;
  private final Offload offload;
  private @Nullable BackupStream backup;

  public AdminCommands(
      Session session, NoticeSwitches notices, OutputBuffer output, Offload offload) {
    this.session = session;
    this.notices = notices;
    this.output = output;
    this.offload = offload;
  }

  /** Writes the reply, unless that is an error. */
  public CompletableFuture<Void> run(XSql.StmtExecute message, int sizeBytes) {
    return offload
        .compute(sizeBytes, () -> AdminArguments.of(message))
        .thenCompose(arguments -> run(arguments, message.getCompactMetadata()))
        .thenAccept(listing -> listing.write(output.frames(), message.getCompactMetadata()));
  }

  /** Fails a backup that is on its way with 1317. */
  public void cancel() {
    if (backup != null) {
      backup.cancel();
    }
  }

  private CompletableFuture<AdminRows> run(AdminArguments arguments, boolean compact) {
    CollectionCommands collections =
        new CollectionCommands(session.invocation(List.of()), arguments);
    return switch (arguments.command().toLowerCase(Locale.ROOT)) {
      case "ping" -> completedFuture(ping(arguments));
      case "create_collection" -> plain(collections.create());
      case "ensure_collection" -> plain(collections.ensure());
      case "drop_collection" -> plain(collections.drop());
      case "modify_collection_options" -> plain(collections.modifyOptions());
      case "get_collection_options" -> completedFuture(collections.options());
      case "create_collection_index" -> plain(collections.createIndex());
      case "drop_collection_index" -> plain(collections.dropIndex());
      case "list_objects" -> completedFuture(ObjectLists.of(session, arguments));
      case "list_clients" -> completedFuture(clients(arguments));
      case "kill_client" ->
          plain(
              offload.await(
                  session
                      .database()
                      .connections()
                      .kill(session.principal(), arguments.only("id").number("id"), false)));
      case "list_notices" -> completedFuture(notices(arguments));
      case "enable_notices" -> completedFuture(switchNotices(arguments, true));
      case "disable_notices" -> completedFuture(switchNotices(arguments, false));
      case "backup" -> {
        arguments.only();
        backup = new BackupStream(session);
        yield plain(
            backup.send(output, offload, compact).whenComplete((sent, failure) -> backup = null));
      }
      default -> throw XError.UNKNOWN_COMMAND.error(arguments.command());
    };
  }

  private static CompletableFuture<AdminRows> plain(CompletableFuture<?> work) {
    return work.thenApply(done -> AdminRows.NONE);
  }

  private static AdminRows ping(AdminArguments arguments) {
    arguments.only();
    return AdminRows.NONE;
  }

  /** A client's id and that of its SQL session are the same number. */
  private AdminRows clients(AdminArguments arguments) {
    arguments.only();
    List<Value[]> rows = new ArrayList<>();
    for (Connection client : session.database().connections().visibleTo(session.principal())) {
      Principal user = client.principal();
      Value id = Value.ofUnsigned(client.id());
      if (client.protocol() == Connection.Protocol.X) {
        rows.add(
            user == null
                ? new Value[] {id, Value.NULL, Value.NULL, Value.NULL}
                : new Value[] {id, Value.of(user.account().user()), Value.of(user.host()), id});
      }
    }
    return new AdminRows(
        List.of(
            ResultColumn.of("client_id", SqlType.BIGINT_UNSIGNED),
            AdminRows.text("user"),
            AdminRows.text("host"),
            ResultColumn.of("sql_session", SqlType.BIGINT_UNSIGNED)),
        rows);
  }

  private AdminRows notices(AdminArguments arguments) {
    arguments.only();
    return new AdminRows(
        List.of(AdminRows.text("notice"), ResultColumn.of("enabled", SqlType.BIGINT)),
        NoticeSwitches.names().stream()
            .map(name -> new Value[] {Value.of(name), Value.of(notices.isOn(name))})
            .toList());
  }

  private AdminRows switchNotices(AdminArguments arguments, boolean on) {
    notices.set(arguments.only("notice").texts("notice"), on);
    return AdminRows.NONE;
  }
}
