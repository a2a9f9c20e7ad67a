package io.rowlock.query.variable;

import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.Value;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The system variables that Rowlock's code reads. {@link ListedVariable} has those that it does
 * not, and read-only ones that depend on the server are {@link GlobalVariables#publish}ed.
 */
public enum Variable implements SystemVariable {
  AUTOCOMMIT(true, Value.TRUE, Domain.FLAG),
  AUTO_INCREMENT_INCREMENT(true, 1, 1, 65_535),
  AUTO_INCREMENT_OFFSET(true, 1, 1, 65_535),
  CHARACTER_SET_CLIENT(true, Value.of("utf8mb4"), TextDomains.CLIENT_CHARACTER_SET),
  CHARACTER_SET_RESULTS(true, Value.of("utf8mb4"), TextDomains.RESULTS_CHARACTER_SET),
  COLLATION_CONNECTION(true, Value.of("utf8mb4_0900_ai_ci"), TextDomains.COLLATION),
  COLLATION_SERVER(true, Value.of("utf8mb4_0900_ai_ci"), TextDomains.COLLATION),
  /** Rowlock's one engine answers to this name. */
  DEFAULT_STORAGE_ENGINE(true, Value.of("InnoDB"), Domain.oneOf("InnoDB")),
  FOREIGN_KEY_CHECKS(true, Value.TRUE, Domain.FLAG),
  CTE_MAX_RECURSION_DEPTH(true, 1000, 0, 0xFFFF_FFFFL),
  GROUP_CONCAT_MAX_LEN(true, 1024, 4, Long.MAX_VALUE),
  INNODB_LOCK_WAIT_TIMEOUT(true, 50, 1, 1 << 30),
  LOCAL_INFILE(false, Value.FALSE, Domain.FLAG),
  LOCK_WAIT_TIMEOUT(true, 31_536_000, 1, 31_536_000),
  /** The largest packet of the classic protocol. */
  MAX_ALLOWED_PACKET(Scope.INHERITED, Value.ofUnsigned(64 << 20), Domain.between(1024, 64 << 20)),
  MAX_EXECUTION_TIME(true, 0, 0, 0xFFFF_FFFFL),
  MAX_PREPARED_STMT_COUNT(false, 16_382, 0, 4_194_304),
  MYSQLX_CONNECT_TIMEOUT(false, 30, 1, 1_000_000_000),
  MYSQLX_DOCUMENT_ID_UNIQUE_PREFIX(false, 0, 0, 0xFFFF),
  MYSQLX_INTERACTIVE_TIMEOUT(true, 28_800, 1, 2_147_483),
  MYSQLX_MAX_ALLOWED_PACKET(false, 64 << 20, 512, 64 << 20),
  MYSQLX_MAX_CONNECTIONS(false, 10_000, 1, 65_535),
  MYSQLX_READ_TIMEOUT(true, 30, 1, 2_147_483),
  MYSQLX_WAIT_TIMEOUT(true, 28_800, 1, 2_147_483),
  MYSQLX_WRITE_TIMEOUT(true, 60, 1, 2_147_483),
  REQUIRE_SECURE_TRANSPORT(false, Value.FALSE, Domain.FLAG),
  ROWLOCK_DISABLED_RULES(true, Value.of(""), OptimizerRule.NAMES),
  SESSION_TRACK_GTIDS(true, Value.of("OFF"), Domain.oneOf("OFF", "OWN_GTID")),
  SESSION_TRACK_SCHEMA(true, Value.TRUE, Domain.FLAG),
  SESSION_TRACK_STATE_CHANGE(true, Value.FALSE, Domain.FLAG),
  SESSION_TRACK_SYSTEM_VARIABLES(
      true,
      Value.of(
          "time_zone,autocommit,character_set_client,character_set_results,character_set_connection"),
      Domain.NAMES),
  SQL_AUTO_IS_NULL(true, Value.FALSE, Domain.OFF),
  SQL_MODE(true, Value.of(SqlMode.text(SqlMode.DEFAULT)), TextDomains.SQL_MODE),
  SQL_NOTES(true, Value.TRUE, Domain.FLAG),
  SQL_QUOTE_SHOW_CREATE(true, Value.TRUE, Domain.FLAG),
  SQL_SAFE_UPDATES(true, Value.FALSE, Domain.FLAG),
  SQL_SELECT_LIMIT(true, Value.ofUnsigned(-1), Domain.COUNT),
  TIME_ZONE(true, Value.of("SYSTEM"), Domain.TIME_ZONE),
  TRANSACTION_ISOLATION(
      true,
      Value.of("REPEATABLE-READ"),
      Domain.oneOf("READ-UNCOMMITTED", "READ-COMMITTED", "REPEATABLE-READ", "SERIALIZABLE")),
  TRANSACTION_READ_ONLY(true, Value.FALSE, Domain.FLAG),
  /** Off only allows a server to skip the checks. Rowlock never does. */
  UNIQUE_CHECKS(true, Value.TRUE, Domain.FLAG);

  /** The names that MySQL has for the same settings of its classic protocol. */
  private static final Map<String, Variable> ALIASES =
      Map.of(
          "wait_timeout", MYSQLX_WAIT_TIMEOUT,
          "interactive_timeout", MYSQLX_INTERACTIVE_TIMEOUT,
          "connect_timeout", MYSQLX_CONNECT_TIMEOUT,
          "net_read_timeout", MYSQLX_READ_TIMEOUT,
          "net_write_timeout", MYSQLX_WRITE_TIMEOUT,
          "max_connections", MYSQLX_MAX_CONNECTIONS);

  /** By all their names, in lower case. */
  public static final Map<String, Variable> BY_NAME =
      Stream.concat(
              Stream.of(values()).map(each -> Map.entry(each.sqlName(), each)),
              ALIASES.entrySet().stream())
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private final Scope scope;
  private final Value initial;
  private final Domain domain;

  Variable(boolean perSession, Value initial, Domain domain) {
    this(perSession ? Scope.BOTH : Scope.GLOBAL, initial, domain);
  }

  Variable(Scope scope, Value initial, Domain domain) {
    this.scope = scope;
    this.initial = initial;
    this.domain = domain;
  }

  Variable(boolean perSession, long initial, long min, long max) {
    this(perSession, Value.ofUnsigned(initial), Domain.between(min, max));
  }

  public static Optional<Variable> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name.toLowerCase(Locale.ROOT)));
  }

  @Override
  public String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public Scope scope() {
    return scope;
  }

  @Override
  public Value initial() {
    return initial;
  }

  @Override
  public Value accept(Value value) {
    return domain.accept(sqlName(), value);
  }

  @Override
  public String show(Value value) {
    return domain.show(value);
  }
}
