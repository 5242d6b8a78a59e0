package org.jolsrd.rate.hook;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HookClientTest {
  private final List<Report> reports = new ArrayList<>();
  private final List<MalformedException> badLines = new ArrayList<>();
  private HookClient client;
  private SocketChannel hook;

  @BeforeEach
  void connect(@TempDir Path folder) throws IOException {
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(folder.resolve("hook")));
      client = HookClient.connect(folder.resolve("hook"));
      hook = server.accept();
    }
  }

  @AfterEach
  void close() throws IOException {
    client.close();
    hook.close();
  }

  private void say(String text) throws IOException {
    hook.write(US_ASCII.encode(text));
    client.read(reports::add, badLines::add);
  }

  @Test
  void linesMayArriveInPiecesAndABadOneIsSkipped() throws IOException {
    say("hook 1\r\ngone nobody\nradio con");
    say("trol=mask\n");
    assertThat(reports)
        .containsExactly(new Report.Greeting(1), new Report.Radio(Report.Control.MASK, false));
    assertThat(badLines).hasSize(1);
  }

  @Test
  void aPathNeedNotBeAscii(@TempDir Path folder) throws IOException {
    assumeTrue(System.getProperty("sun.jnu.encoding", "").equals("UTF-8"), "the locale is ASCII");
    Path path = folder.resolve("funkgerät");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(path)).configureBlocking(false);
      HookClient.connect(path).close();
      try (SocketChannel accepted = server.accept()) {
        assertThat(accepted).isNotNull();
      }
    }
  }

  @Test
  void aPathThatNoSocketCanHaveIsRefused(@TempDir Path folder) {
    assertThatThrownBy(() -> HookClient.connect(folder.resolve("x".repeat(200))))
        .isInstanceOf(IOException.class);
  }

  @Test
  void anotherVersionIsRefused() {
    assertThatThrownBy(() -> say("hook 2\n")).hasMessageContaining("version 1");
  }

  @Test
  void anEndlessLineEndsTheConnection() {
    assertThatThrownBy(() -> say("x".repeat(5000))).hasMessageContaining("4096");
  }

  @Test
  void aClosedHookIsReported() throws IOException {
    hook.close();
    assertThatThrownBy(() -> client.read(reports::add, badLines::add))
        .hasMessageContaining("closed");
  }

  @Test
  void aHookThatDoesNotReadNeverBlocksUsOrGetsHalfALine() throws IOException {
    for (int i = 0; i < 50_000; i++) {
      client.send(new Order.SetMask(RateTable.RATES));
      client.flush();
    }
    hook.configureBlocking(false);
    ByteBuffer received = ByteBuffer.allocate(1 << 22);
    while (hook.read(received) > 0) {
      client.flush();
    }
    assertThat(US_ASCII.decode(received.flip()).toString().lines().distinct())
        .containsExactly(HookCodec.write(new Order.SetMask(RateTable.RATES)));
  }
}
