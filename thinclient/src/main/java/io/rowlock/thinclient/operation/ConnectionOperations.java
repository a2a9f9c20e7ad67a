package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.TransactionOptions;
import io.rowlock.thinclient.dispatch.Resources;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.reply.Response;

/** Operations 0 to 2, 4000 and 4001: a connection's resources, its pulse and its transactions. */
public final class ConnectionOperations {
  /** A silent connection is never closed. */
  private static final long NO_IDLE_TIMEOUT = 0;

  private ConnectionOperations() {}

  public static void addTo(Routes routes) {
    routes.addQuick(
        Op.CLOSE_RESOURCE,
        (client, in) -> {
          long id = in.readLong();
          var unused = client.resources().require(id, Resources.Resource.class);
          client.resources().close(id);
          return Response.EMPTY;
        });
    routes.addQuick(Op.HEARTBEAT, (client, in) -> Response.EMPTY);
    routes.addQuick(Op.IDLE_TIMEOUT, (client, in) -> Response.ofLong(NO_IDLE_TIMEOUT));
    routes.addQuick(
        Op.START_TRANSACTION,
        (client, in) -> {
          int id = client.transactions().start(TransactionOptions.read(in));
          return out -> out.writeInt(id);
        });
    routes.add(
        Op.END_TRANSACTION,
        (client, in) -> {
          int id = in.readInt();
          if (in.readBoolean()) {
            return KeyValueOperations.done(client.transactions().commit(id));
          }
          client.transactions().rollback(id);
          return Response.now(Response.EMPTY);
        });
    routes.refuseUserCode("Compute tasks", Op.EXECUTE_TASK);
    routes.refuseUserCode(
        "Services",
        Op.INVOKE_SERVICE,
        Op.SERVICE_DESCRIPTORS,
        Op.SERVICE_DESCRIPTOR,
        Op.SERVICE_TOPOLOGY);
  }
}
