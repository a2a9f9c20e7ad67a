package io.rowlock.client;

import static java.util.Objects.requireNonNull;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.SqlFieldsRequest;
import io.rowlock.protocol.thin.data.DataObject;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One SQL statement in Ignite's dialect, with an argument for each {@code ?}. Immutable. */
public final class SqlQuery {
  private static final int DEFAULT_PAGE_SIZE = 1024;

  private final String sql;
  private final List<DataObject> arguments;
  private final @Nullable String schema;
  private final int pageSize;

  private SqlQuery(String sql, List<DataObject> arguments, @Nullable String schema, int pageSize) {
    this.sql = sql;
    this.arguments = arguments;
    this.schema = schema;
    this.pageSize = pageSize;
  }

  public static SqlQuery of(String sql, @Nullable Object... arguments) {
    return new SqlQuery(
        requireNonNull(sql),
        Stream.of(arguments).map(JavaValues::encode).toList(),
        null,
        DEFAULT_PAGE_SIZE);
  }

  /** Where unqualified names are looked for; {@code PUBLIC} unless set. */
  public SqlQuery withSchema(String newSchema) {
    return new SqlQuery(sql, arguments, requireNonNull(newSchema), pageSize);
  }

  /** How many rows are fetched at a time; 1,024 unless set. */
  public SqlQuery withPageSize(int rows) {
    if (rows < 1) {
      throw new IllegalArgumentException("A page must have at least one row, not " + rows);
    }
    return new SqlQuery(sql, arguments, schema, rows);
  }

  ClientRequest<SqlCursor> request(@Nullable RemoteTransaction transaction) {
    CacheHeader header = new CacheHeader(0, null, transaction == null ? null : transaction.id());
    SqlFieldsRequest request =
        new SqlFieldsRequest(header, schema, pageSize, sql, arguments, 0, true, List.of());
    return new ClientRequest<>(
        Op.SQL_FIELDS,
        false,
        (link, out) -> {
          if (transaction != null && !link.agreement.has(Feature.TRANSACTION_AWARE_QUERIES)) {
            throw new ClientException(
                "This server would run the statement outside the transaction", 0, null);
          }
          request.write(out, link.agreement);
        },
        SqlCursor::new);
  }
}
