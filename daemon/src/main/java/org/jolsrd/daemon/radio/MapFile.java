package org.jolsrd.daemon.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.jolsrd.daemon.io.AtomicFile;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** One radio's maps on disk. Only for a worker's thread; no failure here stops anything else. */
final class MapFile {
  private final Path path;

  /** Of the text on disk, so that flash is spared what has not changed. */
  private int savedHash = new StoredMaps(null, Map.of()).write().hashCode();

  private boolean unreadable;

  MapFile(Path path) {
    this.path = path;
  }

  /** Null if there are none. */
  @Nullable StoredMaps load() {
    try (InputStream in = Files.newInputStream(path)) {
      String text = new String(in.readNBytes(StoredMaps.MAX_BYTES), UTF_8);
      if (text.isEmpty() && !Files.isRegularFile(path)) {
        return null;
      }
      StoredMaps maps = StoredMaps.read(text);
      savedHash = text.hashCode();
      return maps;
    } catch (NoSuchFileException e) {
      return null;
    } catch (MalformedException e) {
      setAside(e);
    } catch (IOException e) {
      unreadable = true;
      Log.warn("cannot read {} ({}); maps are learnt anew and not saved", path, Text.cause(e));
    }
    return null;
  }

  private void setAside(MalformedException cause) {
    Path aside = path.resolveSibling(path.getFileName() + ".damaged");
    try {
      Files.move(path, aside, StandardCopyOption.REPLACE_EXISTING);
      Log.warn(
          "{}: {}; it is now {}, and maps are learnt anew",
          path,
          String.valueOf(cause.getMessage()),
          aside);
    } catch (IOException e) {
      unreadable = true;
      Log.warn(
          "{}: {}; maps are learnt anew and not saved ({})",
          path,
          String.valueOf(cause.getMessage()),
          Text.cause(e));
    }
  }

  void save(StoredMaps maps) {
    String text = maps.write();
    try {
      if (!unreadable && text.hashCode() != savedHash) {
        Files.createDirectories(requireNonNull(path.toAbsolutePath().getParent()));
        AtomicFile.write(path, text);
        savedHash = text.hashCode();
      }
    } catch (IOException e) {
      Log.warnOnce("cannot save the SNR maps in {} ({}); routing goes on", path, Text.cause(e));
    }
  }
}
