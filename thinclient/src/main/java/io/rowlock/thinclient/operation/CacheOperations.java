package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Response;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Operations 1050 to 1056, which list, make, describe and destroy caches. */
public final class CacheOperations {
  private CacheOperations() {}

  public static void addTo(Routes routes) {
    routes.addQuick(
        Op.CACHE_NAMES,
        (client, in) -> {
          List<String> names =
              client.caches().current().listings().stream()
                  .filter(
                      listing ->
                          listing.listed()
                              && client.principal().canSee(GrantTarget.of(listing.table().name())))
                  .map(Directory.NamedTable::name)
                  .toList();
          return out -> out.writeList(names, WireWriter::writeString);
        });
    routes.add(Op.CREATE_CACHE, (client, in) -> create(client, readName(in), false));
    routes.add(Op.GET_OR_CREATE_CACHE, (client, in) -> create(client, readName(in), true));
    routes.add(
        Op.CREATE_CONFIGURED_CACHE,
        (client, in) ->
            create(
                client, CacheConfiguration.readRequest(in, client.agreement().version()), false));
    routes.add(
        Op.GET_OR_CREATE_CONFIGURED_CACHE,
        (client, in) ->
            create(client, CacheConfiguration.readRequest(in, client.agreement().version()), true));
    routes.addQuick(
        Op.CACHE_CONFIGURATION,
        (client, in) -> {
          Cache cache = client.caches().current().require(CacheHeader.read(in).cacheId());
          if (!client.principal().canSee(GrantTarget.of(cache.definition().name()))) {
            Use.READ.require(client.principal(), cache.definition().name());
          }
          CacheConfiguration configuration = cache.reportedConfiguration();
          return out -> configuration.writeResponse(out, client.agreement().version());
        });
    routes.add(
        Op.DESTROY_CACHE,
        (client, in) -> {
          int cacheId = in.readInt();
          return client.define(definitions -> definitions.destroy(cacheId));
        });
  }

  private static CacheConfiguration readName(WireReader in) {
    return CacheConfiguration.DEFAULT.with(
        CacheProperty.NAME, Optional.ofNullable(in.readNullableString()));
  }

  private static CompletableFuture<Response> create(
      ThinSession client, CacheConfiguration configuration, boolean mayExist) {
    return client.define(definitions -> definitions.create(configuration, mayExist));
  }
}
