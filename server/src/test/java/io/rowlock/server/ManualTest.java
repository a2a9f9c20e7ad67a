package io.rowlock.server;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/job-queue.md", "docs/java-client.md"})
  void examplesPrintWhatTheySay(String page, @TempDir Path scratch) throws Exception {
    try (TestServer server = TestServer.start()) {
      Examples.run(page, server, scratch);
    }
  }
}
