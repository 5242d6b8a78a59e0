package org.jolsrd.daemon.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.sensing.Keys;

/** Reads an AuthKeyFile. No message quotes from it. */
public final class KeyFile {
  private static final int MIN_CHARACTERS = 16;
  private static final Pattern SUSPICIOUS =
      Pattern.compile("[\\s\\p{Z}\\p{C}\\p{Pi}\\p{Pf}]|^[\"']");

  private KeyFile() {}

  /** One key on each line; blank lines and those that start with # are passed over. */
  public static Keys read(String name, Consumer<String> warnings) throws ConfigException {
    List<String> lines =
        TextFile.read(name).replace("\uFEFF", "").lines().map(String::strip).toList();
    List<byte[]> secrets = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
        continue;
      }
      if (lines.get(i).length() < MIN_CHARACTERS) {
        throw new ConfigException(
            name + ":" + (i + 1), "a key needs at least " + MIN_CHARACTERS + " characters");
      }
      // The key stays what it is, since the rest of the mesh may hold the same line.
      if (SUSPICIOUS.matcher(lines.get(i)).find()) {
        warnings.accept(
            name
                + ":"
                + (i + 1)
                + ": the whole line is a key, with its blanks, quotes or invisible characters; a comment needs a line of its own that starts with #");
      }
      secrets.add(lines.get(i).getBytes(UTF_8));
    }
    if (secrets.isEmpty() || secrets.size() > Keys.MAX_KEYS) {
      throw new ConfigException(
          name, "must hold from 1 to " + Keys.MAX_KEYS + " keys, one on each line");
    }
    try {
      if (Files.getPosixFilePermissions(Path.of(name)).contains(PosixFilePermission.OTHERS_READ)) {
        warnings.accept(name + ": every user can read these keys; chmod 600 it");
      }
    } catch (IOException e) {
      throw new ConfigException(name, Text.cause(e));
    }
    return new Keys(secrets);
  }
}
