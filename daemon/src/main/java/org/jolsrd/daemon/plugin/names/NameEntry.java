package org.jolsrd.daemon.plugin.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/** One thing that a node tells. Its text has the form of its kind, so it is safe in any file. */
public record NameEntry(Kind kind, Address address, String text) {
  static final int MESSAGE_TYPE = 130;

  private static final int VERSION = 1;
  private static final int ADDRESS_BYTES = 16;
  private static final int MAX_CHARACTERS = 127;

  /** In wire order, each with the form of its text. */
  public enum Kind {
    HOST("[A-Za-z0-9_][A-Za-z0-9_.-]*"),
    DNS_SERVER("[A-Za-z0-9_.:-]*"),
    SERVICE(
        // No quote, blank, bracket, backslash, dollar or semicolon gets into the URL.
        "[A-Za-z0-9][A-Za-z0-9+.-]*://([A-Za-z0-9_.-]+|\\[[\\p{XDigit}:.]+\\]):\\d+"
            + "([A-Za-z0-9/?._=#&~+:@,-]|%\\p{XDigit}{2})*"
            + "\\|(tcp|udp)\\|[^|\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+"),
    POSITION("-?\\d{1,3}(\\.\\d{1,12})?,-?\\d{1,3}(\\.\\d{1,12})?,\\d"),
    MAC("\\p{XDigit}{2}(:\\p{XDigit}{2}){5},\\d{1,5}");

    private final Pattern form;

    Kind(String form) {
      this.form = Pattern.compile(form);
    }

    boolean allows(String text) {
      return text.getBytes(UTF_8).length <= MAX_CHARACTERS && form.matcher(text).matches();
    }
  }

  /** Entries of an unknown kind or a bad form are left out. olsrd leaves junk after the last. */
  public static List<NameEntry> decode(Family family, ByteBuffer body) throws MalformedException {
    ByteBuffer in = body.duplicate();
    List<NameEntry> entries = new ArrayList<>();
    try {
      for (int count = in.getChar() == VERSION ? in.getChar() : 0; count > 0; count--) {
        int kind = in.getChar();
        int length = in.getChar();
        Address address = Address.read(family, in.slice(in.position(), ADDRESS_BYTES));
        String text = UTF_8.decode(in.slice(in.position() + ADDRESS_BYTES, length)).toString();
        in.position(Math.min(in.limit(), in.position() + ADDRESS_BYTES + padded(length)));
        if (kind < Kind.values().length && Kind.values()[kind].allows(text)) {
          entries.add(new NameEntry(Kind.values()[kind], address, text));
        }
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new MalformedException("a name message ends inside an entry");
    }
    return entries;
  }

  public static ByteBuffer encode(List<NameEntry> entries) {
    ByteBuffer out = ByteBuffer.allocate(4 + entries.stream().mapToInt(NameEntry::sizeBytes).sum());
    out.putShort((short) VERSION).putShort((short) entries.size());
    for (NameEntry entry : entries) {
      byte[] text = entry.text.getBytes(UTF_8);
      out.putShort((short) List.of(Kind.values()).indexOf(entry.kind))
          .putShort((short) text.length);
      out.put(Arrays.copyOf(entry.address.toBytes(), ADDRESS_BYTES))
          .put(Arrays.copyOf(text, padded(text.length)));
    }
    return out.flip();
  }

  int sizeBytes() {
    return 4 + ADDRESS_BYTES + padded(text.getBytes(UTF_8).length);
  }

  private static int padded(int length) {
    return (length + 3) & ~3;
  }
}
