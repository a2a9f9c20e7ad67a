package io.rowlock.sql.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Samples;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonParserTest {
  @Test
  void printedTextReadsBackAsTheSameText() {
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      JsonValue document = JsonParser.parse(Samples.json(random, 4).text());
      assertThat(JsonParser.parse(document.utf8())).isEqualTo(document);
      assertThat(JsonParser.parse(JsonPrinter.pretty(document))).isEqualTo(document);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "{",
        "[1,",
        "[1,]",
        "{\"a\"",
        "{\"a\":}",
        "{'a':1}",
        "1 2",
        "[] x",
        "\"a\"b",
        "truex",
        "NaN",
        "+1",
        "1.",
        "\"\t\"",
        "\"\\ud800\"",
        "1e999"
      })
  void whatIsNotJsonIsRefused(String text) {
    assertThatThrownBy(() -> JsonParser.parse(text)).hasMessageStartingWith("Invalid JSON text");
  }

  @Test
  void invalidUtf8IsRefused() {
    assertThatThrownBy(() -> JsonParser.parse(new byte[] {'"', (byte) 0xC3, '"'}))
        .hasMessageContaining("Invalid encoding");
  }

  @Test
  void noTreeIsDeeperThanTheLimitHoweverItIsMade() {
    JsonValue deepest = JsonParser.parse("[".repeat(100) + "]".repeat(100));
    assertThatThrownBy(() -> JsonArray.of(List.of(deepest))).hasMessageContaining("maximum depth");
    assertThatThrownBy(() -> JsonParser.parse("[".repeat(1_000_000)))
        .hasMessageContaining("maximum depth");
  }

  @Test
  void sharingPartsCannotMakeAHugeDocument() {
    assertThatThrownBy(
            () ->
                Stream.iterate(JsonValue.NULL, part -> JsonArray.of(List.of(part, part)))
                    .limit(60)
                    .toList())
        .hasMessageContaining("larger than");
  }

  @Test
  void textMayHaveAValueForEach48BytesOfHeap() {
    JsonParser.Problem problem = JsonParser.Problem.inColumn("doc");
    long heapBytes = 48 * 1000;
    // The array and the object count three each.
    String largest = "[{}" + ", 0".repeat(994);
    assertThat(((JsonArray) JsonParser.parse(largest + "]", problem, heapBytes)).size())
        .isEqualTo(995);
    assertThatThrownBy(() -> JsonParser.parse(largest + ", 0]", problem, heapBytes))
        .isInstanceOfSatisfying(
            QueryException.class, refusal -> assertThat(refusal.code().number()).isEqualTo(1041));
  }

  @Test
  void aNameOrNumberThatIsTooLongIsNamedAsTheCause() {
    assertThatThrownBy(() -> JsonParser.parse("{\"" + "a".repeat(60_000) + "\": 1}"))
        .hasMessageContaining("A name has more than");
    assertThatThrownBy(() -> JsonParser.parse("1".repeat(2000)))
        .hasMessageContaining("A number has more than");
  }

  @Test
  void membersAreFoundInLargeObjects() {
    JsonObject.Builder builder = JsonObject.builder();
    IntStream.range(0, 200).forEach(i -> builder.put("é".repeat(i % 3) + i, JsonValue.of(i)));
    JsonObject object = builder.build();
    assertThat(IntStream.range(0, 200))
        .allMatch(i -> JsonValue.of(i).equals(object.get("é".repeat(i % 3) + i)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"$", "$.a[0].\"b c\"", "$**.*[*]", "$[1 to last-2][last]", "$.\"\""})
  void pathsPrintAsTheyAreWritten(String path) {
    assertThat(JsonPath.parse(path)).hasToString(path);
  }

  @Test
  void aPathWithTwoDescentsInARowPrintsAsTextThatReadsBack() {
    JsonPath path = JsonPath.parse("$** **[*]");
    assertThat(JsonPath.parse(path.toString())).isEqualTo(path);
  }
}
