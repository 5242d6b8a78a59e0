package org.jolsrd.lab.eval.internal;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;

/**
 * The frames of one link, all at one rate.
 *
 * @param snrsDb each frame's signal above the noise floor; empty for a frame that was lost
 */
public record Trace(List<OptionalInt> snrsDb) {
  static final int FRAMES_PER_SECOND = 10;

  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  /** A line for each link, with a word for each frame: its SNR in whole dB, or a dash. */
  public static List<Trace> parse(String file, String text) throws ConfigException {
    List<String> lines = text.replace("\uFEFF", "").lines().toList();
    List<Trace> traces = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      List<String> words = WORDS.splitToList(lines.get(i));
      if (!words.isEmpty() && !words.get(0).startsWith("#")) {
        traces.add(parseLine(file + ":" + (i + 1), words));
      }
    }
    if (traces.isEmpty()) {
      throw new ConfigException(file, "there is no link in it");
    }
    return traces;
  }

  private static Trace parseLine(String place, List<String> words) throws ConfigException {
    List<OptionalInt> frames = new ArrayList<>();
    for (String word : words) {
      Integer db = Ints.tryParse(word);
      if (db == null ? !word.equals("-") : db < -20 || db > 127) {
        throw new ConfigException(
            place,
            "'"
                + Text.printable(word)
                + "' is neither an SNR from -20 to 127 dB, nor - for a lost frame");
      }
      frames.add(db == null ? OptionalInt.empty() : OptionalInt.of(db));
    }
    if (frames.size() < 2 * FRAMES_PER_SECOND) {
      throw new ConfigException(
          place,
          "a link needs at least "
              + 2 * FRAMES_PER_SECOND
              + " frames on its line, and has "
              + frames.size());
    }
    return new Trace(frames);
  }

  /** Without a last second that is not whole. */
  List<List<OptionalInt>> seconds() {
    return Lists.partition(snrsDb, FRAMES_PER_SECOND).subList(0, snrsDb.size() / FRAMES_PER_SECOND);
  }
}
