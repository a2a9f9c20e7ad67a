package io.rowlock.sql.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FunctionsTest {
  private static final Value[] NO_ROW = {};

  static Stream<String> names() {
    return Functions.names().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("names")
  void anyArgumentsGiveAValueOfTheStatedTypeOrAQueryError(String name) {
    Random random = new Random(name.hashCode());
    int accepted = 0;
    for (int attempt = 0; attempt < 2000 && accepted < 400; attempt++) {
      Value[] row = new Value[random.nextInt(5)];
      List<Expr> args = new ArrayList<>();
      for (int i = 0; i < row.length; i++) {
        SqlType type =
            random.nextInt(3) == 0 ? SqlType.varchar(20) : Samples.pick(random, Samples.TYPES);
        row[i] = Samples.value(random, type);
        if (row[i].toDouble() > (name.equals("benchmark") ? 100 : 1e6)
            && Set.of("repeat", "space", "lpad", "rpad", "benchmark").contains(name)) {
          row[i] = Value.NULL; // Megabytes of padding would only make the test slow.
        }
        args.add(
            random.nextBoolean() ? new Constant(row[i], type) : new Slot(i, type, row[i].isNull()));
      }
      accepted +=
          check(() -> Functions.call(name, args).orElseThrow(), row, () -> name + args) ? 1 : 0;
    }
  }

  @Test
  void anyCastGivesAValueOfItsTypeOrAQueryError() {
    Random random = new Random(1);
    for (int attempt = 0; attempt < 20_000; attempt++) {
      SqlType from = Samples.pick(random, Samples.TYPES);
      SqlType to = Samples.pick(random, Samples.TYPES);
      Value[] row = {Samples.value(random, from)};
      check(
          () -> Functions.cast(new Slot(0, from, row[0].isNull()), to),
          row,
          () -> from + " as " + to);
    }
  }

  private static boolean check(Supplier<Expr> build, Value[] row, Supplier<String> description) {
    try {
      Expr expr = build.get();
      Value value = expr.evaluate(row, FixedEnvironment.query());
      if (!Samples.conforms(value, expr.type()) || (value.isNull() && !expr.nullable())) {
        throw new IllegalStateException(value + " is no " + expr.type());
      }
      return true;
    } catch (QueryException refused) {
      return false;
    } catch (RuntimeException bug) {
      throw new AssertionError(
          description.get() + " over " + Arrays.toString(row) + ": " + bug, bug);
    }
  }

  @Test
  void theManualNamesEveryFunction() throws IOException {
    String manual = Files.readString(Path.of("../docs/functions.md")).toLowerCase(Locale.ROOT);
    Stream<String> words =
        Stream.concat(names(), Aggregates.names().stream())
            .filter(name -> name.matches("\\w+") && !name.equals("negate"));
    assertThat(words).allMatch(name -> manual.contains("`" + name + "`"));
  }

  @Test
  void clockFunctionsShowTheStatementsStartInTheSessionsZone() {
    Environment env = new FixedEnvironment(false, ZoneOffset.ofHours(13));
    assertThat(call("NOW").evaluate(NO_ROW, env).text()).isEqualTo("2024-03-11 01:34:56");
    assertThat(call("now", Constant.of(3)).evaluate(NO_ROW, env).text())
        .isEqualTo("2024-03-11 01:34:56.789");
    assertThat(call("utc_date").evaluate(NO_ROW, env).text()).isEqualTo("2024-03-10");
    assertThat(Functions.isDeterministic("now")).isFalse();
    assertThat(Functions.isDeterministic("CONCAT")).isTrue();
  }

  @Test
  void uuidsDifferEvenWithinOneStatement() {
    Expr uuid = call("uuid");
    List<UUID> made =
        Stream.generate(
                () -> UUID.fromString(uuid.evaluate(NO_ROW, FixedEnvironment.query()).text()))
            .limit(100)
            .toList();
    assertThat(made).doesNotHaveDuplicates().allMatch(id -> id.version() == 1 && id.variant() == 2);
  }

  @Test
  void whatAQueryWarnsOfFailsAWrite() {
    assertThat(errorOf(call("/", Constant.of(1), Constant.of(0)))).isEqualTo(1365);
    assertThat(errorOf(call("+", Constant.of("1x"), Constant.of(0)))).isEqualTo(1292);
  }

  @Test
  void aResultPastTheLimitIsRefused() {
    Expr controls = call("repeat", Constant.of("\1"), Constant.of(Value.MAX_BYTES / 6 + 1));
    assertThat(errorOf(call("json_quote", controls))).isEqualTo(1301);
    assertThat(
            errorOf(
                call(
                    "rpad",
                    Constant.of(""),
                    Constant.of(Value.MAX_BYTES / 4 + 1),
                    Constant.of("😀"))))
        .isEqualTo(1301);
    assertThat(errorOf(call("repeat", Constant.of("a"), Constant.of(Value.MAX_BYTES + 1))))
        .isEqualTo(1301);
    assertThat(
            errorOf(call("lpad", Constant.of("a"), Constant.of(Long.MAX_VALUE), Constant.of("b"))))
        .isEqualTo(1301);
  }

  @Test
  void theArgumentsOfOneCallAreLimitedTogether() {
    Constant mebibyte = Constant.of(Value.of(new byte[1 << 20]));
    List<Expr> args = new ArrayList<>(Collections.nCopies(192, mebibyte));
    assertThat(
            Functions.call("field", args).orElseThrow().evaluate(NO_ROW, FixedEnvironment.query()))
        .isEqualTo(Value.of(1));
    args.add(Constant.of("x"));
    assertThat(errorOf(Functions.call("field", args).orElseThrow())).isEqualTo(1301);
  }

  @Test
  void aColumnsCollationBeatsALiteralsButNotAnotherColumns() {
    Slot exact = new Slot(0, SqlType.varchar(5, Collation.named("utf8mb4_0900_as_cs")), false);
    assertThat(
            call("=", exact, Constant.of("A"))
                .evaluate(new Value[] {Value.of("a")}, FixedEnvironment.query()))
        .isEqualTo(Value.FALSE);
    assertThatThrownBy(() -> call("=", exact, new Slot(1, SqlType.TEXT, false)))
        .hasMessageStartingWith("Illegal mix of collations");
  }

  @Test
  void aLongListOfConstantsIsSearchedWithoutAScan() {
    List<Expr> args = new ArrayList<>(List.of(new Slot(0, SqlType.INT, false)));
    LongStream.range(0, 50_000).forEach(i -> args.add(Constant.of(100_000 - 2 * i)));
    Expr in = Functions.call("in", args).orElseThrow();
    FixedEnvironment env = FixedEnvironment.query();
    assertThat(in.evaluate(new Value[] {Value.of(778)}, env)).isEqualTo(Value.TRUE);
    assertThat(in.evaluate(new Value[] {Value.of(777)}, env)).isEqualTo(Value.FALSE);
    assertThat(env.work()).isZero();
  }

  @Test
  void functionsNewerThanTheScriptsWork() {
    assertThat(call("json_overlaps", Constant.of("[1, [2]]"), Constant.of("[2, 1.0]")))
        .isEqualTo(Constant.TRUE);
    assertThat(call("json_overlaps", Constant.of("{\"a\": 1}"), Constant.of("{\"a\": 2}")))
        .isEqualTo(Constant.FALSE);
    assertThat(call("member of", Constant.of("1"), Constant.of("[1]"))).isEqualTo(Constant.FALSE);
    assertThat(call("member of", Constant.of(1), Constant.of("[1]"))).isEqualTo(Constant.TRUE);
    Expr valid =
        call("json_schema_valid", Constant.of("{\"required\": [\"a\"]}"), Constant.of("{}"));
    assertThat(valid.evaluate(NO_ROW, FixedEnvironment.query())).isEqualTo(Value.FALSE);
  }

  @Test
  void unknownAndUnsupportedNamesAreToldApart() {
    assertThat(Functions.call("nothing", List.of())).isEmpty();
    assertThatThrownBy(() -> call("ST_AsText")).hasMessageContaining("spatial");
  }

  private static Expr call(String name, Expr... args) {
    return Functions.call(name, List.of(args)).orElseThrow();
  }

  private static int errorOf(Expr expr) {
    return catchThrowableOfType(
            QueryException.class, () -> expr.evaluate(NO_ROW, FixedEnvironment.write()))
        .code()
        .number();
  }
}
