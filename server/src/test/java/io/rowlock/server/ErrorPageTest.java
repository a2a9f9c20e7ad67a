package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.GeneralError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the table in the manual's page of errors in step. {@code -Dgolden.write} rewrites it. */
class ErrorPageTest {
  private static final Path PAGE = Path.of("../docs/errors.md");
  private static final List<Path> SOURCES =
      List.of(
          Path.of("../sql/src/main/java"),
          Path.of("../query/src/main/java"),
          Path.of("../classic/src/main/java"));
  private static final String HEAD = "| Number | SQLSTATE | Kind | Message |\n|---|---|---|---|\n";

  @Test
  void thePageListsEveryError() throws Exception {
    String table =
        codes().stream()
            .sorted(Comparator.comparingInt(ErrorCode::number))
            .map(
                code ->
                    "| %d | %s | %s | %s |\n"
                        .formatted(
                            code.number(),
                            code.sqlState(),
                            code.kind().name().toLowerCase(Locale.ROOT),
                            messageOf(code)))
            .distinct()
            .collect(Collectors.joining("", HEAD, ""));
    String page = Files.readString(PAGE);
    if (System.getProperty("golden.write") != null) {
      Files.writeString(PAGE, page.substring(0, page.indexOf(HEAD)) + table);
    } else {
      assertThat(page).endsWith(table);
    }
  }

  @Test
  void aLongDetailIsCut() {
    String longest = "😀".repeat(4096);
    assertThat(GeneralError.INTERNAL.error(longest)).hasMessage("Internal error: " + longest);
    assertThat(GeneralError.INTERNAL.error(longest + "x"))
        .hasMessage("Internal error: " + longest + "...");
  }

  /** One whose whole text comes from the engine is described by its name. */
  private static String messageOf(ErrorCode code) {
    String format = code.definition().format();
    return format.equals("%s")
        ? "(" + code.toString().toLowerCase(Locale.ROOT).replace('_', ' ') + ")"
        : format.replace("%s", "…").replaceAll("[|`*<]", "\\\\$0");
  }

  private static List<ErrorCode> codes() throws IOException, ClassNotFoundException {
    List<ErrorCode> codes = new ArrayList<>();
    for (Path sources : SOURCES) {
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          if (Files.readString(file).contains(" implements ErrorCode")) {
            String name =
                sources.relativize(file).toString().replace(".java", "").replaceAll("[/\\\\]", ".");
            codes.addAll(
                List.of(Class.forName(name).asSubclass(ErrorCode.class).getEnumConstants()));
          }
        }
      }
    }
    return codes;
  }
}
