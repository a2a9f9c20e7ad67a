package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@link Op#SQL_FIELDS}. The answer is {@code i64 cursor, i32 columns, [a str name for
 * each]} and a page: {@code n × (an obj for each column), bool more}.
 *
 * <pre>
 * cache header, str schema, i32 page size, i32 max rows, str SQL, n × (obj argument), i8 kind,
 * six bool hints for a cluster, i64 time-out, bool want names,
 * [bit 7: i32 count or -1, the i32 partitions, i32 batch size], [bit 23: str initiator]
 * </pre>
 *
 * @param cache its id is 0 if the statement is about no cache in particular
 * @param timeoutMillis 0 or less for none
 * @param partitions empty for all
 */
public record SqlFieldsRequest(
    CacheHeader cache,
    @Nullable String schema,
    int pageSize,
    String sql,
    List<DataObject> arguments,
    long timeoutMillis,
    boolean wantsNames,
    List<Integer> partitions) {
  /** The kind of statement, and the hints, none of which changes a result. */
  private static final int HINT_BYTES = 7;

  private static final int ABSENT = -1;

  public static SqlFieldsRequest read(WireReader in, Agreement agreement) {
    CacheHeader cache = CacheHeader.read(in);
    String schema = in.readNullableString();
    int pageSize = in.readInt();
    in.readInt(); // Max rows, which Ignite does not apply either.
    String sql = in.readString();
    List<DataObject> arguments = in.readList(WireReader::readObject);
    in.readList(HINT_BYTES, WireReader::readByte);
    long timeoutMillis = in.readLong();
    boolean wantsNames = in.readBoolean();
    int partitionCount = agreement.has(Feature.QUERY_PARTITIONS) ? in.readInt() : ABSENT;
    List<Integer> partitions =
        partitionCount == ABSENT ? List.of() : in.readList(partitionCount, WireReader::readInt);
    return new SqlFieldsRequest(
        cache, schema, pageSize, sql, arguments, timeoutMillis, wantsNames, partitions);
  }

  public void write(WireWriter out, Agreement agreement) {
    cache.write(out);
    out.writeString(schema).writeInt(pageSize).writeInt(ABSENT).writeString(sql);
    out.writeList(arguments, WireWriter::writeObject).writeBytes(new byte[HINT_BYTES]);
    out.writeLong(timeoutMillis).writeBoolean(wantsNames);
    if (agreement.has(Feature.QUERY_PARTITIONS)) {
      out.writeInt(partitions.isEmpty() ? ABSENT : partitions.size());
      partitions.forEach(out::writeInt);
      out.writeInt(1);
    }
    if (agreement.has(Feature.QUERY_INITIATOR)) {
      out.writeString(null);
    }
  }
}
