package org.jolsrd.it;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jolsrd.lab.netns.Host;

/** Headless Chromium in a host's namespace, driven by WebDriver's HTTP. */
final class Browser implements Closeable {
  private final Host host;
  private final String session;

  Browser(Host host) throws IOException {
    this.host = host;
    // Its own process ids, so that no part of the browser outlives the driver.
    host.start(
            "unshare",
            "-pf",
            "--mount-proc",
            "--kill-child",
            "env",
            "HOME=" + host.file("home"),
            "chromedriver",
            "--port=9515")
        .awaitOutput("started successfully");
    // In a test's namespace every user is root, for whom Chromium's sandbox does not start.
    List<String> flags =
        List.of(
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-dev-shm-usage",
            "--user-data-dir=" + host.file("profile"));
    session =
        "/session/"
            + post(
                    "/session",
                    Map.of(
                        "capabilities",
                        Map.of("alwaysMatch", Map.of("goog:chromeOptions", Map.of("args", flags)))))
                .getAsJsonObject()
                .get("sessionId")
                .getAsString();
  }

  void open(String url, int width, int height) throws IOException {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 600));
    post(session + "/url", Map.of("url", url));
  }

  JsonElement evaluate(String expression) throws IOException {
    return post(
        session + "/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  String text(String id) throws IOException {
    return evaluate("document.getElementById('" + id + "').innerText").getAsString();
  }

  void click(double x, double y) throws IOException {
    for (String type : List.of("mouseMoved", "mousePressed", "mouseReleased")) {
      devTools(
          "Input.dispatchMouseEvent",
          Map.of("type", type, "x", x, "y", y, "button", "left", "clickCount", 1));
    }
  }

  void type(String id, String text) throws IOException {
    evaluate("document.getElementById('" + id + "').focus()");
    devTools("Input.insertText", Map.of("text", text));
  }

  /** Saves a picture under target/screenshots. */
  void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        Base64.getDecoder()
            .decode(
                devTools("Page.captureScreenshot", Map.of())
                    .getAsJsonObject()
                    .get("data")
                    .getAsString()));
  }

  private JsonElement devTools(String command, Map<String, Object> parameters) throws IOException {
    return post(session + "/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  private JsonElement post(String path, Object body) throws IOException {
    return JsonParser.parseString(
            host.run(
                "curl",
                "-sS",
                "--noproxy",
                "*",
                "--fail-with-body",
                "--json",
                new Gson().toJson(body),
                "http://127.0.0.1:9515" + path))
        .getAsJsonObject()
        .get("value");
  }

  @Override
  public void close() throws IOException {
    host.run("curl", "-sS", "--noproxy", "*", "-XDELETE", "http://127.0.0.1:9515" + session);
  }
}
