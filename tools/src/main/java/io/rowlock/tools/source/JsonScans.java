package io.rowlock.tools.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.rowlock.tools.text.TextInput;
import io.rowlock.tools.text.TextLimit;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The objects of a JSON file, as rows. */
final class JsonScans {
  private static final JsonFactory JSON =
      TextLimit.jsonFactory().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  /** Where Jackson's messages turn to its own settings. */
  private static final Pattern ADVICE =
      Pattern.compile(
          "(?s)(?:: enable `| \\(not recognized as one| \\(start marker at|, from `).*");

  private JsonScans() {}

  /** An object on each line. A bad line is one bad row. */
  static RowScan ofLines(TextInput text) {
    return () -> {
      while (true) {
        long number = text.line();
        String line = text.readLine();
        if (line == null) {
          return null;
        } else if (!line.isBlank()) {
          return rowOfLine(line, number);
        }
      }
    };
  }

  /** Objects, or arrays of them, in any layout. Nothing can be read after a syntax error. */
  static RowScan ofStream(TextInput text) throws IOException {
    JsonParser parser = JSON.createParser(text);
    return () -> {
      try {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          boolean outerArray =
              token == JsonToken.END_ARRAY
                  || (token == JsonToken.START_ARRAY
                      && parser.getParsingContext().getParent().inRoot());
          if (!outerArray) {
            return row(parser, parser.currentTokenLocation().getLineNr());
          }
        }
        return null;
      } catch (JsonProcessingException malformed) {
        throw new BadInput(parser.currentLocation().getLineNr(), explain(malformed));
      }
    };
  }

  private static InputRow rowOfLine(String line, long number) throws IOException {
    try (JsonParser parser = JSON.createParser(line)) {
      parser.nextToken();
      InputRow row = row(parser, number);
      return parser.nextToken() == null
          ? row
          : InputRow.bad(number, "the line has more than one value; --format json allows that");
    } catch (JsonEOFException open) {
      return InputRow.bad(
          number, "the line ends inside a value; if objects span lines, use --format json");
    } catch (JsonProcessingException malformed) {
      return InputRow.bad(number, explain(malformed));
    }
  }

  private static String explain(JsonProcessingException malformed) {
    return "not JSON: "
        + ADVICE.matcher(String.valueOf(malformed.getOriginalMessage())).replaceFirst("");
  }

  private static InputRow row(JsonParser parser, long line) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return InputRow.bad(line, "a row must be a JSON object");
    }
    long start = parser.currentLocation().getCharOffset();
    Map<String, Field> fields = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      fields.put(
          name,
          switch (parser.nextToken()) {
            case VALUE_NULL -> Field.NULL;
            case VALUE_STRING -> new Field(Field.Kind.STRING, parser.getText());
            case START_OBJECT, START_ARRAY -> new Field(Field.Kind.JSON, nested(parser, line));
            default -> new Field(Field.Kind.JSON, parser.getText());
          });
      TextLimit.check(parser.currentLocation().getCharOffset() - start, line, "the row");
    }
    return new InputRow(line, fields, null);
  }

  private static String nested(JsonParser parser, long line) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator copy = JSON.createGenerator(text)) {
      int depth = 0;
      do {
        JsonToken token = depth == 0 ? parser.currentToken() : parser.nextToken();
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (token.isNumeric()) {
          copy.writeNumber(parser.getText());
        } else {
          copy.copyCurrentEvent(parser);
        }
        TextLimit.check(text.getBuffer().length(), line, "the row");
      } while (depth > 0);
    }
    return text.toString();
  }
}
