package io.rowlock.query.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each {@link Script}. With {@code -Dgolden.write}, writes Rowlock's answers into it. */
class GoldenTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @MethodSource("io.rowlock.query.script.Script#all")
  void givesTheAnswersOfTheScript(Script script) throws IOException {
    try (SqlServer server = new RowlockServer(folder)) {
      List<Script.Step> steps = script.run(server);
      if (System.getProperty("golden.write") != null) {
        script.rewrite(steps);
      } else {
        assertThat(steps).filteredOn(Script.Step::differs).isEmpty();
      }
    }
  }
}
