package org.jolsrd.daemon.plugin;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import com.google.common.base.Ascii;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jspecify.annotations.Nullable;

/** olsrd_sgwdynspeed: takes the uplink's speeds from a file that a measuring script keeps. */
final class SgwDynSpeed {
  private static final int MAX_KBPS = 320_000_000;
  private static final Pattern SETTING =
      Pattern.compile("(?i)(upstream|downstream)\\s*=\\s*(\\d{1,18})");

  /** Each is null until the file has named it. */
  record Speeds(@Nullable Integer upKbps, @Nullable Integer downKbps) {
    static final Speeds NONE = new Speeds(null, null);

    /** As in olsrd, a speed that the text does not give stays as it was. */
    Speeds updatedBy(String text, Consumer<String> onBadLine) {
      Speeds speeds = this;
      for (String line : text.lines().map(String::strip).toList()) {
        Matcher setting = SETTING.matcher(line);
        if (setting.matches()) {
          int kbps = (int) Math.min(MAX_KBPS, Long.parseLong(setting.group(2)));
          speeds =
              setting.group(1).equalsIgnoreCase("upstream")
                  ? new Speeds(kbps, speeds.downKbps)
                  : new Speeds(speeds.upKbps, kbps);
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          onBadLine.accept(line);
        }
      }
      return speeds;
    }

    Global.@Nullable Speed over(Global.Speed configured) {
      return equals(NONE)
          ? null
          : new Global.Speed(
              Objects.requireNonNullElse(upKbps, configured.upKbps()),
              Objects.requireNonNullElse(downKbps, configured.downKbps()));
    }
  }

  private final String file;
  private Speeds speeds = Speeds.NONE;

  private SgwDynSpeed(String file) {
    this.file = file;
  }

  static Plugin configure(Parameters parameters) throws ConfigException {
    String file = parameters.get("speedFile", Type.STRING, "");
    long periodNanos =
        parameters.get("speedFilePeriod", Type.integer(1000, 320_000_000), 10_000) * MILLISECOND;
    return host -> file.isEmpty() ? () -> {} : new SgwDynSpeed(file).start(host, periodNanos);
  }

  private Closeable start(PluginHost host, long periodNanos) {
    Periodic reader = new Periodic("sgwdynspeed", periodNanos, () -> read(host));
    return () -> {
      reader.close();
      announce(host, Speeds.NONE);
    };
  }

  private void read(PluginHost host) throws IOException {
    List<String> badLines = new ArrayList<>();
    try {
      speeds = speeds.updatedBy(TextFile.read(file), badLines::add);
    } catch (ConfigException e) {
      throw new IOException(e.getMessage() + "; the speeds stay as they are", e);
    }
    if (!badLines.isEmpty()) {
      Log.warnOnce(
          "sgwdynspeed: {}: '{}' is ignored; a line is upstream=KBITS or downstream=KBITS",
          file,
          Text.printable(Ascii.truncate(badLines.get(0), 60, "...")));
    }
    announce(host, speeds);
  }

  private static void announce(PluginHost host, Speeds speeds) {
    host.tell(
        routing ->
            routing
                .gateways()
                .setUplinkSpeed(
                    Loop.nowNanos(), speeds.over(routing.config().get(Global.SGW_SPEED))));
  }
}
