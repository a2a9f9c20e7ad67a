package io.rowlock.thinclient.sql;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.SqlFieldsRequest;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.sql.ast.Statement;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.CacheDefinitions;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.QueryCursor;
import io.rowlock.thinclient.dispatch.ResultPage;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Operations 2002 to 2005, 2008 and 2009. */
public final class SqlOperations {
  /** How the text of a type query may start, if it is more than a condition. */
  private static final Pattern SELECT_ALL =
      Pattern.compile("(?i)select\\s++(?:(\\w++|\"[^\"]*+\")\\.)?\\*\\s*+(?=from\\b)");

  private static final Pattern FROM = Pattern.compile("(?i)from\\b");
  private static final Pattern AFTER_FROM = Pattern.compile("(?i)(where|order\\s++by|limit)\\b|$");

  private SqlOperations() {}

  public static void addTo(Routes routes) {
    routes.add(Op.SQL_FIELDS, SqlOperations::fields);
    routes.add(Op.SQL, SqlOperations::entries);
    routes.add(
        Op.INDEX_QUERY,
        (client, in) -> {
          IndexQuery query = IndexQuery.read(in, client.agreement());
          Cache cache = client.open(query.header().cacheId(), Use.READ);
          Statement select = query.toSelect(cache, client.caches().conversions());
          return new SqlRun(
                  client,
                  query.header(),
                  cache.schema(),
                  new ImplicitViews(client.caches(), true),
                  List.of(),
                  0)
              .start(CompletableFuture.completedFuture(select))
              .thenCompose(run -> QueryCursor.openAndReply(client, run, query.pageSize()));
        });
    Stream.of(Op.SQL_PAGE, Op.SQL_FIELDS_PAGE, Op.INDEX_QUERY_PAGE)
        .forEach(op -> routes.add(op, QueryCursor::nextPage));
  }

  private static CompletableFuture<Response> fields(ThinSession client, WireReader in) {
    SqlFieldsRequest request = SqlFieldsRequest.read(in, client.agreement());
    ResultPage.requireSize(request.pageSize());
    if (!request.partitions().isEmpty()) {
      throw Refusal.failed("0A000: SQL cannot be limited to partitions; a scan can");
    }
    ImplicitViews implicitViews = ImplicitViews.forStatement(client.caches(), request.sql());
    return new SqlRun(
            client,
            request.cache(),
            schemaOf(request, client.caches().current()),
            implicitViews,
            request.arguments(),
            request.timeoutMillis())
        .start(request.sql())
        .thenCompose(
            run ->
                QueryCursor.open(client, run, request.pageSize())
                    .thenApply(
                        opened ->
                            out -> {
                              List<String> names = run.columnNames();
                              out.writeLong(opened.id()).writeInt(names.size());
                              if (request.wantsNames()) {
                                names.forEach(out::writeString);
                              }
                              opened.page().writeTo(out);
                            }));
  }

  /**
   * A schema that is given in the wrong case is found all the same, if there is only one like it.
   */
  private static String schemaOf(SqlFieldsRequest request, Directory directory) {
    int cacheId = request.cache().cacheId();
    String standard = cacheId == 0 ? CacheDefinitions.PUBLIC : directory.require(cacheId).schema();
    String given = request.schema();
    if (given == null) {
      return standard;
    }
    String spelt = Cache.spellSchema(given);
    List<String> similar =
        Stream.concat(
                directory.catalog().schemasLike(spelt).map(SchemaDefinition::name),
                directory.entitySchemasLike(spelt))
            .distinct()
            .toList();
    return similar.contains(given)
        ? given
        : similar.size() == 1 && !given.startsWith("\"") ? similar.get(0) : spelt;
  }

  /**
   * {@code cache header, str value type, str text, n × (obj argument), three bool hints, i32 page
   * size, i64 time-out}.
   */
  private static CompletableFuture<Response> entries(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    String valueType = in.readNullableString();
    String text = Objects.requireNonNullElse(in.readNullableString(), "");
    List<DataObject> arguments = in.readList(WireReader::readObject);
    in.readList(3, WireReader::readBoolean);
    int pageSize = in.readInt();
    long timeoutMillis = in.readLong();
    Cache cache = client.open(header.cacheId(), Use.READ);
    String sql = selectEntries(TypedTable.of(cache, valueType).name(), text.strip());
    return new SqlRun(
            client,
            header,
            cache.schema(),
            new ImplicitViews(client.caches(), true),
            arguments,
            timeoutMillis)
        .start(sql)
        .thenCompose(
            run -> {
              if (run.columnNames().size() != 2) {
                run.close();
                throw Refusal.failed("42000: A type query must give whole entries");
              }
              return QueryCursor.openAndReply(client, run, pageSize);
            });
  }

  /** The text is the client's own SQL: a condition, or the rest of a query from some clause on. */
  private static String selectEntries(ObjectName table, String text) {
    String owner = quoted(table.name());
    String rest = text;
    Matcher selectAll = SELECT_ALL.matcher(text);
    if (selectAll.lookingAt()) {
      owner = Objects.requireNonNullElse(selectAll.group(1), owner);
      rest = text.substring(selectAll.end());
    }
    if (!FROM.matcher(rest).lookingAt()) {
      rest =
          "FROM "
              + quoted(table.schema())
              + "."
              + owner
              + (AFTER_FROM.matcher(rest).lookingAt() ? " " : " WHERE ")
              + rest;
    }
    return "SELECT " + owner + "._KEY, " + owner + "._VAL " + rest;
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
