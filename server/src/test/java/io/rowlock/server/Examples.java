package io.rowlock.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/**
 * Runs the {@code java} blocks of a manual page, in order, as the body of one method, against a
 * server. Their imports move to the top. The output must be what their {@code // prints} comments
 * say.
 */
public final class Examples {
  private static final Pattern BLOCK = Pattern.compile("(?s)```java\n(.*?)```");
  private static final Pattern PRINTS = Pattern.compile("// prints (.*)");

  private Examples() {}

  /**
   * @param page relative to the project's root
   */
  public static void run(String page, TestServer server, Path scratch) throws Exception {
    String code =
        BLOCK
            .matcher(Files.readString(Path.of("..", page)))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining())
            .replace("127.0.0.1:33060", "127.0.0.1:" + server.xPort())
            .replace("127.0.0.1:3306/", "127.0.0.1:" + server.mysqlPort() + "/")
            .replace("127.0.0.1:10800", server.thinAddress())
            .replace("System.out", "out");
    Map<Boolean, String> parts =
        code.lines()
            .collect(
                Collectors.partitioningBy(
                    line -> line.startsWith("import "), Collectors.joining("\n")));
    Path source =
        Files.writeString(
            scratch.resolve("Example.java"),
            parts.get(true)
                + "\npublic class Example { public static void run("
                + PrintStream.class.getName()
                + " out) throws Exception {\n"
                + parts.get(false)
                + "\n}}");
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                output,
                output,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(status).as(output.toString(UTF_8)).isZero();

    output.reset();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {scratch.toUri().toURL()}, Examples.class.getClassLoader())) {
      loader
          .loadClass("Example")
          .getMethod("run", PrintStream.class)
          .invoke(null, new PrintStream(output, true, UTF_8));
    }
    assertThat(output.toString(UTF_8).lines())
        .isNotEmpty()
        .containsExactlyElementsOf(
            PRINTS.matcher(code).results().map(comment -> comment.group(1)).toList());
  }
}
