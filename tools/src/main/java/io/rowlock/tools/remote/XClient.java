package io.rowlock.tools.remote;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XSession;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A logged-in connection. For one thread, but for {@link #cancel}. */
public final class XClient implements AutoCloseable {
  private final Endpoint endpoint;
  private final XSession.AuthenticateStart login;
  private final FrameSocket wire;
  private final long id;

  private XClient(Endpoint endpoint, XSession.AuthenticateStart login, FrameSocket wire) {
    this.endpoint = endpoint;
    this.login = login;
    this.wire = wire;
    try {
      id = wire.ask(ClientMessage.AUTHENTICATE_START, login).finish().clientId();
    } catch (RuntimeException refused) {
      wire.close();
      throw refused;
    }
    wire.loggedIn();
  }

  static XClient open(Endpoint endpoint, String user, String password) {
    return open(
        endpoint,
        XSession.AuthenticateStart.newBuilder()
            .setMechName("PLAIN")
            .setAuthData(ByteString.copyFromUtf8("\0" + user + "\0" + password))
            .build());
  }

  private static XClient open(Endpoint endpoint, XSession.AuthenticateStart login) {
    String reason;
    try {
      return new XClient(endpoint, login, endpoint.open());
    } catch (ServerError e) {
      throw new ServerError(ExitStatus.NO_CONNECTION, e.code(), e.sqlState(), e.text());
    } catch (ConnectionLost e) {
      reason = e.reason();
    } catch (UnknownHostException e) {
      reason = "unknown host";
    } catch (IOException e) {
      reason =
          e.getCause() instanceof CertificateException bad
              ? distrust(bad)
              : CommandException.explain(e);
    }
    throw new CommandException(
        ExitStatus.NO_CONNECTION, "cannot connect to " + endpoint + ": " + reason);
  }

  private static String distrust(Throwable cause) {
    return cause.getCause() != null
        ? distrust(cause.getCause())
        : "its certificate is not trusted ("
            + cause.getMessage()
            + "); --tls-ca takes its own tls-cert.pem, or its authority's certificate if --host is a name that it was issued for";
  }

  /** Where the server is, for messages. */
  public String address() {
    return endpoint.toString();
  }

  /** The caller reads the reply to its end before the next request. */
  public XResponse send(ClientMessage type, Message message) {
    return wire.ask(type, message);
  }

  /** The arguments stand for the statement's question marks. */
  public XResponse sql(String statement, String... arguments) {
    XSql.StmtExecute.Builder message =
        XSql.StmtExecute.newBuilder().setStmt(ByteString.copyFromUtf8(statement));
    for (String argument : arguments) {
      message.addArgs(XLiterals.any(XLiterals.text(argument)));
    }
    return send(ClientMessage.STMT_EXECUTE, message.build());
  }

  /** A statement in the session's character set. Its string literals may hold any bytes. */
  public XResponse sql(byte[] statement) {
    return send(
        ClientMessage.STMT_EXECUTE,
        XSql.StmtExecute.newBuilder().setStmt(ByteString.copyFrom(statement)).build());
  }

  public void execute(String statement) {
    sql(statement).finish();
  }

  public XResponse admin(String command, Map<String, String> arguments) {
    XData.Any.Builder object = XData.Any.newBuilder().setType(XData.Any.Type.OBJECT);
    XData.Members.Builder members = object.getObjBuilder();
    arguments.forEach(
        (name, value) ->
            members.addFldBuilder().setKey(name).setValue(XLiterals.any(XLiterals.text(value))));
    return send(
        ClientMessage.STMT_EXECUTE,
        XSql.StmtExecute.newBuilder()
            .setNamespace("mysqlx")
            .setStmt(ByteString.copyFromUtf8(command))
            .addArgs(object)
            .build());
  }

  /** All the rows of a reply that is known to be small, with NULL as the empty string. */
  public static List<List<String>> rowsOf(XResponse reply) {
    List<List<String>> rows = new ArrayList<>();
    while (reply.nextSet() != null) {
      for (var row = reply.nextRow(); row != null; row = reply.nextRow()) {
        rows.add(row.stream().map(cell -> Objects.requireNonNullElse(cell, "")).toList());
      }
    }
    return rows;
  }

  /** Fails the running statement, through a second connection. Any thread may call it. */
  public void cancel() {
    try (XClient second = open(endpoint, login)) {
      second.execute("KILL QUERY " + id);
    }
  }

  /** The server rolls back the open transaction. */
  @Override
  public void close() {
    wire.close();
  }
}
