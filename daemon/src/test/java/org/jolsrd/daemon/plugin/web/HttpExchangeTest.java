package org.jolsrd.daemon.plugin.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.Listener;
import org.jolsrd.olsr.net.Address;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpExchangeTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private int port;
  private Listener listener;

  @BeforeEach
  void listen() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    listener =
        Listener.tcp(
            new Loop("test", failures::add),
            Address.of(LOOPBACK.getAddress()),
            port,
            false,
            connection ->
                HttpExchange.start(
                    connection,
                    (client, path) ->
                        new HttpExchange.Reply(
                            HttpResponseStatus.OK,
                            "text/plain",
                            path.equals("/large") ? "x".repeat(100_000) : path)));
  }

  @AfterEach
  void close() {
    listener.close();
    assertThat(failures).isEmpty();
  }

  private String ask(String request, boolean thenShutDown) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(request.getBytes(US_ASCII));
      if (thenShutDown) {
        socket.shutdownOutput();
      }
      return new String(socket.getInputStream().readAllBytes(), US_ASCII);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /metrics HTTP/1.1\r\nHost: node\r\n\r\n",
        "GET /metrics?x=1 HTTP/1.0\r\n\r\n",
        "POST /metrics HTTP/1.1\r\nContent-Length: 2\r\n\r\nab",
        "GET /metrics HTTP/1.0\n",
        "GET /metrics\r\n",
        "GET /metrics"
      })
  void browsersAndNetcatGetOneAnswer(String request) throws IOException {
    for (boolean thenShutDown : List.of(false, true)) {
      assertThat(ask(request, thenShutDown))
          .startsWith("HTTP/1.1 200 OK\r\n")
          .contains("Content-Length: 8\r\n")
          .endsWith("\r\n\r\n/metrics")
          .containsOnlyOnce("HTTP/1.1");
    }
  }

  @Test
  void aLongCookieIsPassedOver() throws IOException {
    assertThat(ask("GET /a HTTP/1.1\r\nCookie: " + "c".repeat(20_000) + "\r\n\r\n", false))
        .endsWith("\r\n\r\n/a");
  }

  @Test
  void aLargeBodyComesWholeAndHeadLeavesItOut() throws IOException {
    assertThat(ask("GET /large HTTP/1.1\r\n\r\n", false)).endsWith("\n" + "x".repeat(100_000));
    assertThat(ask("HEAD /large HTTP/1.1\r\n\r\n", false))
        .contains("Content-Length: 100000\r\n")
        .endsWith("\r\n\r\n");
  }

  @Test
  void whatIsNoRequestIsRefused() throws IOException {
    assertThat(ask("hello\n", false)).startsWith("HTTP/1.1 400 ");
    assertThat(ask("GET /" + "a".repeat(2000) + " HTTP/1.1\r\n\r\n", false))
        .startsWith("HTTP/1.1 400 ");
    assertThat(ask("", true)).startsWith("HTTP/1.1 408 ");
  }
}
