package org.jolsrd.netlink;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * Answers each request with the next of some captures, made on Linux 7.3 and x86-64. A capture has
 * a message on each line, a blank line between datagrams, and in comments the commands that set the
 * scene.
 */
final class Replay extends NetlinkSocket {
  private final Queue<String> answers = new ArrayDeque<>();
  private final Queue<List<String>> datagrams = new ArrayDeque<>();
  private int seq;

  Replay(String... captures) throws IOException {
    super(0);
    for (String name : captures) {
      answers.add(Resources.toString(Resources.getResource(Replay.class, name + ".hex"), US_ASCII));
    }
  }

  /** Makes the next capture readable, as events are without a request. */
  Replay deliver() {
    Stream.of(answers.remove().split("\n\n", -1))
        .map(datagram -> datagram.lines().filter(line -> !line.startsWith("#")).toList())
        .forEach(datagrams::add);
    return this;
  }

  @Override
  int write(ByteBuffer request) {
    seq = request.getInt(8);
    deliver();
    return request.limit();
  }

  @Override
  int read(ByteBuffer direct) {
    for (String message : datagrams.isEmpty() ? List.<String>of() : datagrams.remove()) {
      direct.put(
          ByteBuffer.wrap(HexFormat.of().parseHex(message))
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(8, seq));
    }
    return direct.position();
  }
}
