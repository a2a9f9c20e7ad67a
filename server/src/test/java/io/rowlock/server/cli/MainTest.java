package io.rowlock.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.server.MainRun;
import io.rowlock.tools.ExitStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @Test
  void serveStillSuggestsTheFlagThatWasMeant() {
    MainRun.of("serve", "--x-prot=1").fails(ExitStatus.USAGE, "did you mean --x-port?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sql", "import", "export", "backup", "restore", "check"})
  void eachCommandHasHelp(String command) {
    assertThat(MainRun.of(command, "--help").succeeds())
        .contains("Usage: rowlock " + command, "Exit status");
    assertThat(MainRun.of("--help").succeeds()).contains("  " + command + " ");
  }
}
