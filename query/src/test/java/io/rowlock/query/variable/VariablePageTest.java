package io.rowlock.query.variable;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The manual says which variables have no effect, and which keep one value. */
class VariablePageTest {
  private static final Pattern NAME = Pattern.compile("`(\\w+)`");

  @Test
  void listsEachVariableUnderItsHeading() throws IOException {
    String[] sections =
        Files.readString(Path.of("../docs/tools-and-drivers.md")).split("## Variables that", -1);

    assertThat(namesIn(sections[1])).hasSameElementsAs(listed(false));
    assertThat(namesIn(sections[2])).containsAll(listed(true));
  }

  private static List<String> namesIn(String section) {
    return NAME.matcher(section).results().map(name -> name.group(1)).toList();
  }

  private static List<String> listed(boolean fixed) {
    return ListedVariable.BY_NAME.values().stream()
        .filter(variable -> variable.isFixed() == fixed)
        .map(ListedVariable::sqlName)
        .toList();
  }
}
