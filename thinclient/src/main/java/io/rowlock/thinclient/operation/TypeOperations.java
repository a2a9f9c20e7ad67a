package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;

/** Operations 3000 to 3004, by which clients share the descriptions of their binary types. */
public final class TypeOperations {
  /** The name mapper that keeps a type's full name. */
  private static final int FULL_NAMES = 0;

  private TypeOperations() {}

  public static void addTo(Routes routes, BinaryTypes types) {
    routes.addQuick(
        Op.GET_TYPE_NAME,
        (client, in) -> {
          byte platform = in.readByte();
          int typeId = in.readInt();
          String name = types.findName(platform, typeId);
          if (name == null) {
            throw Refusal.failed(
                "Failed to resolve class name [platformId=%d, typeId=%d]", platform, typeId);
          }
          return out -> out.writeString(name);
        });
    routes.add(
        Op.PUT_TYPE_NAME,
        (client, in) ->
            client.replyAfter(
                types.registerName(in.readByte(), in.readInt(), in.readString()),
                Response.ofBoolean(true)));
    routes.add(
        Op.GET_TYPE,
        (client, in) -> {
          int typeId = in.readInt();
          BinaryType type = types.find(typeId);
          // A client never registers what the server has told it, so it must not be told what a
          // crash could take back.
          return client.replyAfter(
              types.whenDurable(typeId),
              type == null ? Response.ofBoolean(false) : out -> type.write(out.writeBoolean(true)));
        });
    routes.add(
        Op.PUT_TYPE,
        (client, in) -> client.replyAfter(types.register(BinaryType.read(in)), Response.EMPTY));
    routes.addQuick(
        Op.BINARY_CONFIGURATION,
        (client, in) -> out -> out.writeBoolean(/* compact footers */ true).writeByte(FULL_NAMES));
  }
}
