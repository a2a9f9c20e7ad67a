package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.classic.CommandCode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values reach a table and come back unchanged, as text and in binary, with and without zlib. */
class ValuesTest extends ClassicTests {
  static final List<String> WAYS =
      List.of(
          "",
          SERVER_PREPARES,
          SERVER_PREPARES + "&useCursorFetch=true&defaultFetchSize=1&useCompression=true");

  private static final Map<String, Object> SAMPLES =
      Map.ofEntries(
          Map.entry("BOOLEAN", true),
          Map.entry("TINYINT", -128),
          Map.entry("SMALLINT UNSIGNED", 65_535),
          Map.entry("MEDIUMINT", -8_388_608),
          Map.entry("INT UNSIGNED", 4_294_967_295L),
          Map.entry("BIGINT", Long.MIN_VALUE),
          Map.entry("BIGINT UNSIGNED", new BigInteger("18446744073709551615")),
          Map.entry("DECIMAL(30,10)", new BigDecimal("-12345678901234567890.0123456789")),
          Map.entry("FLOAT", 1.5f),
          Map.entry("DOUBLE", 1e-300),
          Map.entry("BIT(10)", new byte[] {2, 1}),
          Map.entry("DATETIME(6)", LocalDateTime.of(9999, 12, 31, 23, 59, 59, 999_999_000)),
          Map.entry("DATETIME", LocalDateTime.of(1000, 1, 1, 0, 0)),
          Map.entry("DATE", java.sql.Date.valueOf("2024-02-29")),
          Map.entry("TIME", java.sql.Time.valueOf("23:59:58")),
          Map.entry("VARCHAR(20)", "it's \\ \"😀\"\0"),
          Map.entry("CHAR(5) CHARACTER SET latin1", "é€"),
          Map.entry("TEXT", "ü".repeat(300)),
          Map.entry("BLOB", new byte[] {0, -1, '\'', '\\', -61}),
          Map.entry("ENUM('a','b')", "b"),
          Map.entry("SET('x','y')", "x,y"),
          Map.entry("JSON", "{\"a\": [\"é\"]}"));

  @ParameterizedTest
  @FieldSource("WAYS")
  void eachTypeKeepsItsValueAndItsJavaType(String way) throws SQLException {
    Connection connection = connect(way);
    List<String> types = SAMPLES.keySet().stream().sorted().toList();
    run(
        connection,
        IntStream.range(0, types.size())
            .mapToObj(i -> "c" + i + " " + types.get(i))
            .collect(Collectors.joining(", ", "CREATE TABLE t (", ")")));
    PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t VALUES (?" + ", ?".repeat(types.size() - 1) + ")");
    for (int nullEvery : new int[] {1, 3, 100}) {
      Object[] row =
          IntStream.range(0, types.size())
              .mapToObj(i -> (i + 1) % nullEvery == 0 ? null : SAMPLES.get(types.get(i)))
              .toArray();
      for (int i = 0; i < row.length; i++) {
        insert.setObject(i + 1, row[i]);
      }
      run(connection, "DELETE FROM t");
      insert.execute();

      ResultSet result = connection.prepareStatement("SELECT * FROM t").executeQuery();
      assertThat(result.next()).isTrue();
      for (int i = 0; i < row.length; i++) {
        assertThat(result.getObject(i + 1)).as(types.get(i)).isEqualTo(row[i]);
      }
      assertThat(result.next()).isFalse();
    }
  }

  @ParameterizedTest
  @FieldSource("WAYS")
  void expressionsHaveTheTypesThatDriversExpect(String way) throws SQLException {
    ResultSet result =
        connect(way)
            .prepareStatement(
                "SELECT 1 = 1, SUM(2), 'a', NULL, 1e15, CAST('838:59:58.5' AS TIME(1))")
            .executeQuery();
    result.next();

    assertThat(
            Arrays.asList(
                result.getObject(1),
                result.getObject(2),
                result.getObject(3),
                result.getObject(4),
                result.getObject(5)))
        .containsExactly(1L, new BigDecimal(2), "a", null, 1e15);
    assertThat(result.getString(6)).isEqualTo("838:59:58.5");
  }

  @ParameterizedTest
  @CsvSource({"'', 16777211", "'', 17000000", "&useCompression=true, 17000000"})
  void aValueMayFillSeveralPackets(String way, int size) throws SQLException {
    Connection connection = connect(SERVER_PREPARES + way);
    byte[] value = new byte[size];
    Arrays.fill(value, 0, size - 1, (byte) 'a');
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    echo.setBytes(1, value);
    ResultSet echoed = echo.executeQuery();
    echoed.next();
    ResultSet made =
        connection
            .createStatement()
            .executeQuery("SELECT CONCAT(REPEAT('a', " + (size - 1) + "), '\\0')");
    made.next();

    assertThat(Arrays.equals(echoed.getBytes(1), value)).isTrue();
    assertThat(Arrays.equals(made.getBytes(1), value)).isTrue();
  }

  /** Connector/J gets both of these wrong, with MySQL too. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1 FROM t WHERE id = ?",
        "SELECT 1 FROM t a JOIN u b ON ? <= a.id AND b.id < 0",
        "SELECT 1 FROM u WHERE EXISTS (SELECT 1 FROM t WHERE (id, n) IN ((?, 1)))",
        "WITH c AS (SELECT n FROM t WHERE id BETWEEN ? AND 1e20) SELECT n FROM c",
        "SELECT 1 FROM t WHERE ? IN (id, 7) UNION SELECT 1 FROM information_schema.schemata WHERE schema_name = ''",
        "UPDATE t SET n = 2, id = ?",
        "INSERT INTO t (n, id) VALUES (2, ?) ON DUPLICATE KEY UPDATE n = 1 / (id > 0)",
        "DELETE FROM t WHERE id IN (5, ?)"
      })
  void aParameterIsDescribedSoThatTheDriverKeepsALargeNumberUnsigned(String sql)
      throws SQLException {
    BigInteger largest = new BigInteger("18446744073709551615");
    Connection connection = connect(SERVER_PREPARES);
    run(connection, "CREATE TABLE t (id BIGINT UNSIGNED PRIMARY KEY, n INT)");
    run(connection, "CREATE TABLE u AS SELECT -1 AS id");
    run(connection, "INSERT INTO t VALUES (" + largest + ", 1)");
    PreparedStatement statement = connection.prepareStatement(sql);

    statement.setObject(1, largest);

    assertThat(statement.getParameterMetaData().getParameterTypeName(1))
        .isEqualTo("BIGINT UNSIGNED");
    assertThat(
            statement.execute()
                ? rows(statement.getResultSet()).size()
                : statement.getUpdateCount())
        .isEqualTo(1);
  }

  @Test
  void theLargestNumberAndANegativeTimeComeBackAsTheyWent() throws IOException {
    RawClient client = raw();
    int id = client.prepare("SELECT ?, ?");
    String values = "ffffffffffffffff" + "0c" + "01" + "22000000" + "163b3a" + "20a10700";

    client.command(
        CommandCode.STMT_EXECUTE,
        out ->
            out.writeIntLE(id)
                .writeBytes(HexFormat.of().parseHex("0001000000" + "0001" + "08800b00" + values)));

    assertThat(client.skip(4).hex()).isEqualTo("0000" + values);
  }

  @Test
  void longDataIsUsedOnceAndMaySplitACharacter() throws IOException {
    RawClient client = raw();
    int id = client.prepare("SET @a = ?");
    for (int piece : new int[] {0xC3, 0xA9}) {
      client.command(
          CommandCode.STMT_SEND_LONG_DATA,
          out -> out.writeIntLE(id).writeShortLE(0).writeByte(piece));
    }

    client
        .command(
            CommandCode.STMT_EXECUTE,
            out ->
                out.writeIntLE(id)
                    .writeByte(0)
                    .writeIntLE(1)
                    .writeByte(0)
                    .writeByte(1)
                    .writeShortLE(253))
        .ok();
    assertThat(client.query("SELECT @a").value()).isEqualTo("é");
    client
        .command(
            CommandCode.STMT_EXECUTE,
            out ->
                out.writeIntLE(id)
                    .writeByte(0)
                    .writeIntLE(1)
                    .writeShort(0)
                    .writeByte(1)
                    .writeByte('x'))
        .ok();
    assertThat(client.query("SELECT @a").value()).isEqualTo("x");
  }

  @ParameterizedTest
  @CsvSource({
    "latin1, 03e9803f",
    "utf8mb3, 06c3a9e282ac3f",
    "ascii, 033f3f3f",
    "NULL, 09c3a9e282acf09f9880"
  })
  void textIsSentInTheCharacterSetThatWasAskedFor(String set, String row) throws IOException {
    RawClient client = raw();
    client.query("SET character_set_results = " + set).ok();

    assertThat(client.query("SELECT 'é€😀'").skip(3).hex()).isEqualTo(row);
  }

  @Test
  void aLiteralMayHoldAnyBytes() throws IOException {
    RawClient client = raw();
    client.query("CREATE TABLE t (b BLOB, c TEXT)").ok();

    client
        .command(
            CommandCode.QUERY,
            out -> out.writeCharSequence("INSERT INTO t (b) VALUES ('\377\303')", ISO_8859_1))
        .ok();
    assertThat(client.query("SELECT HEX(b) FROM t").value()).isEqualTo("FFC3");
    assertThat(
            client
                .command(
                    CommandCode.QUERY,
                    out -> out.writeCharSequence("INSERT INTO t (c) VALUES ('\377')", ISO_8859_1))
                .error())
        .isEqualTo(1366);
  }
}
