package org.jolsrd.daemon.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jolsrd.daemon.util.Text;

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a mark, or Latin-1. */
public final class TextFile {
  private static final int MAX_BYTES = 4 << 20;

  private TextFile() {}

  public static String read(String name) throws ConfigException {
    try (InputStream in = Files.newInputStream(Path.of(name))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new ConfigException(name, "larger than 4 MiB, so not a configuration file");
      }
      return decode(bytes);
    } catch (IOException e) {
      throw new ConfigException(name, Text.cause(e));
    } catch (InvalidPathException e) {
      throw new ConfigException(Text.printable(name), "not a file name");
    }
  }

  /** The text comes without its byte-order mark. */
  public static String decode(byte[] bytes) {
    return CharMatcher.is('\uFEFF').trimLeadingFrom(decodeWithMark(bytes));
  }

  private static String decodeWithMark(byte[] bytes) {
    int start = bytes.length < 2 ? -1 : ByteBuffer.wrap(bytes).getChar();
    // Without a mark, a file still starts with ASCII, whose other byte is zero in UTF-16.
    if (start == 0xFFFE || (start > 0 && bytes[1] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (start == 0xFEFF || (start > 0 && bytes[0] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // A Latin-1 comment may have been pasted into a file that has a UTF-8 mark.
      int skip = start == 0xEFBB ? Math.min(3, bytes.length) : 0;
      return new String(bytes, skip, bytes.length - skip, Charset.forName("windows-1252"));
    }
  }
}
