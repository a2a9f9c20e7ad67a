package io.rowlock.tools.shell;

import io.rowlock.tools.format.DelimitedOutput;
import io.rowlock.tools.format.JsonOutput;
import io.rowlock.tools.format.RowOutput;
import io.rowlock.tools.format.TableOutput;
import io.rowlock.tools.format.VerticalOutput;
import io.rowlock.tools.remote.Heading;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** The values of {@code sql --format}. */
enum ResultFormat {
  TABLE,
  VERTICAL,
  CSV,
  TSV,
  JSON,
  JSONL;

  RowOutput open(Writer out, List<Heading> headings) throws IOException {
    return switch (this) {
      case TABLE -> new TableOutput(out, headings);
      case VERTICAL -> new VerticalOutput(out, headings);
      case CSV -> new DelimitedOutput(out, headings, ',', false);
      case TSV -> new DelimitedOutput(out, headings, '\t', false);
      case JSON -> new JsonOutput(out, headings, JsonOutput.Shape.ROW, true);
      case JSONL -> new JsonOutput(out, headings, JsonOutput.Shape.ROW, false);
    };
  }
}
