package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Replaces a file so that a reader, or a crash, finds the old content or the new. */
public final class AtomicFile {
  private AtomicFile() {}

  /** A link is followed, and an existing file keeps its permissions. */
  public static void write(Path file, String text) throws IOException {
    boolean exists = Files.exists(file);
    Path target = exists ? file.toRealPath() : file.toAbsolutePath();
    if (exists && !Files.isRegularFile(target)) {
      // Such as /dev/null, which people name to switch a file off.
      Files.writeString(target, text);
      return;
    }
    Path draft = target.resolveSibling("." + target.getFileName() + ".new");
    Files.deleteIfExists(draft);
    try {
      try (FileChannel out =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        Files.setPosixFilePermissions(
            draft,
            exists
                ? Files.getPosixFilePermissions(target)
                : PosixFilePermissions.fromString("rw-r--r--"));
        for (ByteBuffer bytes = UTF_8.encode(text); bytes.hasRemaining(); ) {
          out.write(bytes);
        }
        out.force(true);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
