package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.thinclient.cache.ClusterState;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** Operations 1100, 1101 and 5000 to 5102, for a cluster that is always this one node. */
public final class ClusterOperations {
  /** The release of Ignite whose protocol this node speaks, which is what it reports. */
  private static final byte[] IGNITE_VERSION = {2, 18, 0};

  private static final int BY_ATTRIBUTE = 1;
  private static final int BY_ROLE = 2;

  private ClusterOperations() {}

  public static void addTo(Routes routes, ClusterState state, UUID nodeId) {
    routes.addQuick(Op.NODE_PARTITIONS, ClusterOperations::nodePartitions);
    routes.addQuick(Op.PARTITIONS, ClusterOperations::partitions);
    routes.addQuick(
        Op.CLUSTER_STATE,
        (client, in) -> {
          int code =
              client.agreement().has(Feature.CLUSTER_STATES)
                  ? state.code()
                  : Math.min(state.code(), ClusterState.ACTIVE);
          return out -> out.writeByte(code);
        });
    routes.add(
        Op.CHANGE_CLUSTER_STATE,
        (client, in) -> {
          int code = in.readByte();
          client.principal().require(Privilege.SUPER, GrantTarget.SERVER);
          return client.replyAfter(state.change(code), Response.EMPTY);
        });
    routes.addQuick(
        Op.LOGGING_STATE,
        (client, in) -> {
          client.open(BinaryIds.ofCache(in.readString()), Use.READ);
          return Response.ofBoolean(true);
        });
    routes.addQuick(
        Op.CHANGE_LOGGING,
        (client, in) -> {
          client.open(BinaryIds.ofCache(in.readString()), Use.READ);
          if (!in.readBoolean()) {
            throw new Refusal(
                Status.FUNCTION_DISABLED,
                "The write-ahead log cannot be switched off: every acknowledged write is durable");
          }
          return Response.ofBoolean(false);
        });
    routes.addQuick(Op.NODE_IDS, (client, in) -> nodeIds(client, in, nodeId));
    routes.addQuick(
        Op.NODE_DETAILS,
        (client, in) -> {
          List<UUID> known =
              in.readList(WireReader::readBareUuid).contains(nodeId) ? List.of(nodeId) : List.of();
          return out ->
              out.writeList(
                  known, (to, id) -> writeDetails(to, id, client.responses().localAddress()));
        });
    routes.addQuick(
        Op.NODE_ENDPOINTS,
        (client, in) -> {
          long version = client.topology().major();
          List<UUID> added = in.readLong() < version ? List.of(nodeId) : List.of();
          return out ->
              out.writeLong(version)
                  .writeList(
                      added,
                      (to, id) ->
                          writeEndpoint(to.writeBareUuid(id), client.responses().localAddress()))
                  .writeInt(0);
        });
  }

  /** {@code n × (i32 port, n × (str address), n × (i32 partition))}. */
  private static Response nodePartitions(ThinSession client, WireReader in) {
    List<Integer> all =
        IntStream.range(
                0, Partitions.countOf(client.open(CacheHeader.read(in).cacheId(), Use.READ)))
            .boxed()
            .toList();
    return out ->
        writeEndpoint(out.writeInt(1), client.responses().localAddress())
            .writeList(all, WireWriter::writeInt);
  }

  /** One group, of caches whose clients need not work out which node has a key. */
  private static Response partitions(ThinSession client, WireReader in) {
    if (client.agreement().has(Feature.ALL_AFFINITY_MAPPINGS)) {
      in.readBoolean();
    }
    Directory directory = client.caches().current();
    List<Integer> known =
        in.readList(WireReader::readInt).stream().filter(id -> directory.find(id) != null).toList();
    List<List<Integer>> groups = known.isEmpty() ? List.of() : List.of(known);
    return out -> {
      client.topology().write(out);
      out.writeList(
          groups, (to, group) -> to.writeBoolean(false).writeList(group, WireWriter::writeInt));
    };
  }

  private static Response nodeIds(ThinSession client, WireReader in, UUID nodeId) {
    long version = client.topology().major();
    if (in.readLong() >= version) {
      return Response.ofBoolean(false);
    }
    List<UUID> matching =
        in.readList(ClusterOperations::meetsFilter).contains(false) ? List.of() : List.of(nodeId);
    return out ->
        out.writeBoolean(true).writeLong(version).writeList(matching, WireWriter::writeBareUuid);
  }

  /** This node is a server, and has no attributes. */
  private static boolean meetsFilter(WireReader in) {
    int kind = in.readShort();
    if (kind == BY_ROLE) {
      return in.readBoolean();
    }
    if (kind != BY_ATTRIBUTE) {
      throw Refusal.failed("Unknown kind of node filter %d", kind);
    }
    in.readString();
    in.readObject();
    return false;
  }

  /**
   * {@code obj id, n × (attribute), obj addresses, obj hosts, i64 order, bool local, bool daemon,
   * bool client, obj consistent id, three i8 version, str stage, i64 build time, obj hash}.
   */
  private static void writeDetails(WireWriter out, UUID id, InetSocketAddress address) {
    DataObject hosts =
        DataObject.ofList(List.of(DataObject.ofString(address.getAddress().getHostAddress())));
    out.writeObject(DataObject.ofUuid(id))
        .writeInt(0)
        .writeObject(hosts)
        .writeObject(hosts)
        .writeLong(1);
    out.writeBoolean(true)
        .writeBoolean(false)
        .writeBoolean(false)
        .writeObject(DataObject.ofUuid(id));
    out.writeBytes(IGNITE_VERSION).writeString("rowlock").writeLong(0).writeObject(DataObject.NULL);
  }

  private static WireWriter writeEndpoint(WireWriter out, InetSocketAddress address) {
    return out.writeInt(address.getPort())
        .writeList(List.of(address.getAddress().getHostAddress()), WireWriter::writeString);
  }
}
