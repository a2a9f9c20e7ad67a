package io.rowlock.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** Headless Chromium, driven through the few WebDriver commands that the tests need. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

  /** With these it talks to nothing but the page's server. */
  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--disable-dev-shm-usage",
          "--no-proxy-server",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
          "--window-size=1280,1510");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String base;

  Browser(Path folder) throws IOException, InterruptedException {
    Path output = folder.resolve("chromedriver.log");
    driver =
        new ProcessBuilder(onPath("chromedriver"), "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      Matcher started =
          Awaitility.await()
              .atMost(Duration.ofSeconds(60))
              .until(() -> STARTED.matcher(Files.readString(output)), Matcher::find);
      base = "http://127.0.0.1:" + started.group(1) + "/session";
      List<String> flags = new ArrayList<>(FLAGS);
      flags.add("--user-data-dir=" + folder.resolve("profile"));
      if (System.getProperty("user.name").equals("root")) {
        flags.add("--no-sandbox"); // It does not start as root otherwise.
      }
      Map<String, Object> wanted =
          Map.of(
              "goog:chromeOptions",
              Map.of("binary", onPath("chromium"), "args", flags),
              "goog:loggingPrefs",
              Map.of("browser", "ALL"));
      base +=
          "/"
              + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                  .get("sessionId")
                  .asText();
    } catch (IOException | RuntimeException | AssertionError failure) {
      stopDriver();
      throw failure;
    }
  }

  void open(String url) throws IOException, InterruptedException {
    post("/url", Map.of("url", url));
  }

  /** The text of each element that the selector finds. */
  List<String> texts(String selector) throws IOException, InterruptedException {
    String script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)";
    return List.of(
        JSON.treeToValue(
            post("/execute/sync", Map.of("script", script, "args", List.of(selector))),
            String[].class));
  }

  void awaitText(String selector, String part) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(90))
        .untilAsserted(() -> assertThat(texts(selector)).anyMatch(text -> text.contains(part)));
  }

  void click(String selector) throws IOException, InterruptedException {
    JsonNode element = post("/element", Map.of("using", "css selector", "value", selector));
    post("/element/" + element.iterator().next().asText() + "/click", Map.of());
  }

  /** Script errors, failed loads and breaches of the page's policy, since the last call. */
  List<String> complaints() throws IOException, InterruptedException {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  byte[] screenshot() throws IOException, InterruptedException {
    return Base64.getDecoder().decode(send(request("/screenshot").GET()).asText());
  }

  @Override
  public void close() throws IOException {
    try {
      send(request("").DELETE());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } finally {
      stopDriver();
    }
  }

  private void stopDriver() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }

  private JsonNode post(String command, Map<String, ?> arguments)
      throws IOException, InterruptedException {
    return send(
        request(command)
            .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(arguments))));
  }

  private HttpRequest.Builder request(String command) {
    return HttpRequest.newBuilder(URI.create(base + command));
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JSON.readTree(response.body()).get("value");
  }

  private static String onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"))
        .toString();
  }
}
