package org.jolsrd.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A DLEP radio for one router, as a program to run in a namespace. It shares no code with the
 * daemon. Arguments: its interface, the discovery group, and a file with a line "MAC BITS/S" for
 * each station, which it follows. By IPv4 it plays a plainer radio, which gives no signal.
 */
final class MockDlepRadio {
  private static final int PORT = 854;
  private static final HexFormat HEX = HexFormat.of();
  private static final String SUCCESS = tlv(1, "00");
  private static final String NAME = tlv(4, "00" + HEX.formatHex("mock radio".getBytes(UTF_8)));

  private MockDlepRadio() {}

  public static void main(String[] arguments) throws IOException {
    NetworkInterface device = NetworkInterface.getByName(arguments[0]);
    InetAddress group = InetAddress.getByName(arguments[1]);
    try (ServerSocket server = new ServerSocket(PORT);
        MulticastSocket discovery = new MulticastSocket(PORT)) {
      discovery.joinGroup(new InetSocketAddress(group, 0), device);
      new Thread(() -> offer(discovery, device, group)).start();
      while (true) {
        try (Socket router = server.accept()) {
          serve(router, Path.of(arguments[2]));
        } catch (IOException e) {
          System.out.println("the session is over: " + e);
        }
      }
    }
  }

  /** By IPv4 it names no connection point, which means the offer's source. */
  private static void offer(MulticastSocket socket, NetworkInterface device, InetAddress group) {
    String point =
        device
            .inetAddresses()
            .filter(address -> address instanceof Inet6Address && group instanceof Inet6Address)
            .map(address -> tlv(3, "00" + HEX.formatHex(address.getAddress()) + "0356"))
            .collect(Collectors.joining());
    byte[] offer = HEX.parseHex("444c4550" + tlv(2, NAME + point));
    try {
      while (true) {
        DatagramPacket heard = new DatagramPacket(new byte[1500], 1500);
        socket.receive(heard);
        if (HEX.formatHex(heard.getData()).startsWith("444c45500001")) {
          socket.send(new DatagramPacket(offer, offer.length, heard.getSocketAddress()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void serve(Socket router, Path file) throws IOException {
    DataInputStream in = new DataInputStream(router.getInputStream());
    OutputStream out = router.getOutputStream();
    if (read(in) != 1) {
      throw new IOException("no Session Initialization");
    }
    String metrics =
        IntStream.rangeClosed(12, 16)
            .mapToObj(type -> number(type, 0))
            .collect(Collectors.joining());
    out.write(HEX.parseHex(tlv(2, SUCCESS + NAME + tlv(5, "00002710") + tlv(6, "fff0") + metrics)));
    String signal =
        router.getInetAddress() instanceof Inet6Address ? tlv(65415, HEX.toHexDigits(-70_000)) : "";
    Map<String, String> told = Map.of();
    for (int turn = 1; ; turn++) {
      Map<String, String> stations =
          Files.readAllLines(file).stream()
              .map(line -> line.replace(":", "").split(" ", 2))
              .collect(Collectors.toMap(words -> words[0], words -> words[1]));
      out.write(HEX.parseHex(news(told, stations, signal) + (turn % 20 == 0 ? tlv(16, "") : "")));
      told = stations;
      router.setSoTimeout(200);
      try {
        if (read(in) == 5) {
          out.write(HEX.parseHex(tlv(6, "")));
          throw new IOException("Session Termination");
        }
      } catch (SocketTimeoutException e) {
        // Time to look at the file again.
      }
    }
  }

  private static String news(
      Map<String, String> told, Map<String, String> stations, String signal) {
    StringBuilder messages = new StringBuilder();
    stations.forEach(
        (mac, rate) -> {
          if (!rate.equals(told.get(mac))) {
            messages.append(
                tlv(
                    told.containsKey(mac) ? 13 : 7,
                    tlv(7, mac)
                        + number(14, Long.parseLong(rate))
                        + number(15, Long.parseLong(rate))
                        + signal));
          }
        });
    told.keySet().stream()
        .filter(mac -> !stations.containsKey(mac))
        .forEach(mac -> messages.append(tlv(11, tlv(7, mac))));
    return messages.toString();
  }

  /** Gives the next message's type. */
  private static int read(DataInputStream in) throws IOException {
    int type = in.readUnsignedShort();
    in.skipNBytes(in.readUnsignedShort());
    return type;
  }

  private static String number(int type, long value) {
    return tlv(type, HEX.toHexDigits(value));
  }

  private static String tlv(int type, String value) {
    return HEX.toHexDigits((short) type) + HEX.toHexDigits((short) (value.length() / 2)) + value;
  }
}
