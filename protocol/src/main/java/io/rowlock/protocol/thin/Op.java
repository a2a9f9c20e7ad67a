package io.rowlock.protocol.thin;

import org.jspecify.annotations.Nullable;

/** What a request asks for. A request is {@code i16 op, i64 request id} and the op's body. */
public enum Op {
  CLOSE_RESOURCE(0),
  HEARTBEAT(1),
  IDLE_TIMEOUT(2),

  GET(1000),
  PUT(1001),
  PUT_IF_ABSENT(1002),
  GET_ALL(1003),
  PUT_ALL(1004),
  GET_AND_PUT(1005),
  GET_AND_REPLACE(1006),
  GET_AND_REMOVE(1007),
  GET_AND_PUT_IF_ABSENT(1008),
  REPLACE(1009),
  REPLACE_IF_EQUAL(1010),
  CONTAINS_KEY(1011),
  CONTAINS_KEYS(1012),
  CLEAR(1013),
  CLEAR_KEY(1014),
  CLEAR_KEYS(1015),
  REMOVE(1016),
  REMOVE_IF_EQUAL(1017),
  REMOVE_KEYS(1018),
  REMOVE_ALL(1019),
  SIZE(1020),
  LOCAL_PEEK(1021),

  INVOKE(1024),
  INVOKE_ALL(1025),

  CACHE_NAMES(1050),
  CREATE_CACHE(1051),
  GET_OR_CREATE_CACHE(1052),
  CREATE_CONFIGURED_CACHE(1053),
  GET_OR_CREATE_CONFIGURED_CACHE(1054),
  CACHE_CONFIGURATION(1055),
  DESTROY_CACHE(1056),
  NODE_PARTITIONS(1100),
  PARTITIONS(1101),

  SCAN(2000),
  SCAN_PAGE(2001),
  SQL(2002),
  SQL_PAGE(2003),
  SQL_FIELDS(2004),
  SQL_FIELDS_PAGE(2005),
  CONTINUOUS_QUERY(2006),
  /** A notification: only servers send it. */
  CONTINUOUS_EVENTS(2007),
  INDEX_QUERY(2008),
  INDEX_QUERY_PAGE(2009),

  GET_TYPE_NAME(3000),
  PUT_TYPE_NAME(3001),
  GET_TYPE(3002),
  PUT_TYPE(3003),
  BINARY_CONFIGURATION(3004),

  START_TRANSACTION(4000),
  END_TRANSACTION(4001),

  CLUSTER_STATE(5000),
  CHANGE_CLUSTER_STATE(5001),
  CHANGE_LOGGING(5002),
  LOGGING_STATE(5003),
  NODE_IDS(5100),
  NODE_DETAILS(5101),
  NODE_ENDPOINTS(5102),

  EXECUTE_TASK(6000),
  INVOKE_SERVICE(7000),
  SERVICE_DESCRIPTORS(7001),
  SERVICE_DESCRIPTOR(7002),
  SERVICE_TOPOLOGY(7003),

  START_STREAMER(8000),
  STREAM_ENTRIES(8001),

  LONG_CREATE(9000),
  LONG_REMOVE(9001),
  LONG_EXISTS(9002),
  LONG_GET(9003),
  LONG_ADD(9004),
  LONG_SWAP(9005),
  LONG_COMPARE_AND_SET(9006),
  LONG_COMPARE_AND_EXCHANGE(9007),

  SET_GET_OR_CREATE(9010),
  SET_DESTROY(9011),
  SET_EXISTS(9012),
  SET_ADD(9013),
  SET_ADD_ALL(9014),
  SET_REMOVE(9015),
  SET_REMOVE_ALL(9016),
  SET_CONTAINS(9017),
  SET_CONTAINS_ALL(9018),
  SET_RETAIN_ALL(9019),
  SET_SIZE(9020),
  SET_CLEAR(9021),
  SET_ITERATE(9022),
  SET_PAGE(9023);

  private static final @Nullable Op[] BY_CODE = new Op[SET_PAGE.code + 1];

  static {
    for (Op op : values()) {
      BY_CODE[op.code] = op;
    }
  }

  private final int code;

  Op(int code) {
    this.code = code;
  }

  public static @Nullable Op of(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : null;
  }

  /** Whether its request starts with a {@link CacheHeader} that may name a transaction. */
  public boolean mayJoinTransaction() {
    return (code >= GET.code && code <= INVOKE_ALL.code)
        || this == SCAN
        || this == SQL
        || this == SQL_FIELDS
        || this == INDEX_QUERY;
  }

  public int code() {
    return code;
  }
}
