package org.jolsrd.rate.hook;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the lines of both directions. A line of an unknown verb reads as null. */
public final class HookCodec {
  public static final int VERSION = 1;
  static final int MAX_LINE_BYTES = 4096;

  private static final long MAX_COUNT = 1L << 53;
  private static final int DEFAULT_TRIES = 3;
  private static final String BROADCAST = "broadcast";

  private HookCodec() {}

  public static @Nullable Report readReport(String text) throws MalformedException {
    Line line = Line.parse(text);
    try {
      return switch (line.verb()) {
        case "hook" -> new Report.Greeting(number(line.argument(), 0, 999));
        case "radio" ->
            new Report.Radio(
                line.required("control", HookCodec::control),
                "yes".equals(line.options().get("probes")));
        case "station" -> station(line);
        case "gone" -> new Report.Gone(MacAddress.parse(line.argument()));
        case "probe" ->
            new Report.ProbeHeard(
                MacAddress.parse(line.argument()),
                line.required("rate", HookCodec::rate),
                seqno(line));
        default -> null;
      };
    } catch (IllegalArgumentException e) {
      throw new MalformedException("a bad '" + line.verb() + "' line: " + e.getMessage());
    }
  }

  public static @Nullable Order readOrder(String text) throws MalformedException {
    Line line = Line.parse(text);
    try {
      return switch (line.verb()) {
        case "rate" ->
            new Order.SetRate(
                MacAddress.parse(line.argument()),
                new RatePlan(
                    line.required("rate", HookCodec::rate),
                    Objects.requireNonNullElse(
                        line.optional("tries", value -> number(value, 1, 7)), DEFAULT_TRIES),
                    line.list("fallback", HookCodec::rate),
                    line.list("adjacent", HookCodec::rate)));
        case "probe" ->
            new Order.SendProbe(
                line.argument().equals(BROADCAST) ? null : MacAddress.parse(line.argument()),
                line.required("rate", HookCodec::rate),
                seqno(line),
                line.required("count", value -> number(value, 1, 16)));
        case "mask" -> new Order.SetMask(line.list("rates", HookCodec::rate));
        default -> null;
      };
    } catch (IllegalArgumentException e) {
      throw new MalformedException("a bad '" + line.verb() + "' line: " + e.getMessage());
    }
  }

  public static String write(Order order) {
    if (order instanceof Order.SetRate set) {
      return "rate "
          + set.mac()
          + " rate="
          + set.plan().rate().kbps()
          + " tries="
          + set.plan().tries()
          + " fallback="
          + rates(set.plan().fallback())
          + " adjacent="
          + rates(set.plan().adjacent());
    }
    if (order instanceof Order.SendProbe probe) {
      return "probe "
          + (probe.mac() == null ? BROADCAST : probe.mac())
          + " rate="
          + probe.rate().kbps()
          + " seq="
          + probe.seqno()
          + " count="
          + probe.count();
    }
    return "mask rates=" + rates(((Order.SetMask) order).rates());
  }

  public static String write(Report report) {
    if (report instanceof Report.Greeting greeting) {
      return "hook " + greeting.version();
    }
    if (report instanceof Report.Radio radio) {
      return "radio control="
          + radio.control().name().toLowerCase(Locale.ROOT)
          + " probes="
          + (radio.probes() ? "yes" : "no");
    }
    if (report instanceof Report.Gone gone) {
      return "gone " + gone.mac();
    }
    if (report instanceof Report.ProbeHeard probe) {
      return "probe " + probe.mac() + " rate=" + probe.rate().kbps() + " seq=" + probe.seqno();
    }
    Report.Station station = (Report.Station) report;
    return "station "
        + station.mac()
        + option("signal", station.signalDbm(), String::valueOf)
        + option("noise", station.noiseDbm(), String::valueOf)
        + " rates="
        + rates(station.rates())
        + " tx="
        + station.counts().entrySet().stream()
            .map(entry -> entry.getKey().kbps() + ":" + text(entry.getValue()))
            .collect(joining(","))
        + option("bitrate", station.bitrate(), rate -> String.valueOf(rate.kbps()))
        + option("total", station.total(), HookCodec::text);
  }

  private static Report.Station station(Line line) {
    Map<Rate, Counts> counts = new TreeMap<>();
    for (String item : line.list("tx", Function.identity())) {
      int colon = Math.max(0, item.indexOf(':'));
      counts.put(rate(item.substring(0, colon)), counts(item.substring(colon + 1)));
    }
    return new Report.Station(
        MacAddress.parse(line.argument()),
        line.optional("signal", HookCodec::dbm),
        line.optional("noise", HookCodec::dbm),
        line.list("rates", HookCodec::rate),
        counts,
        line.optional("bitrate", HookCodec::rate),
        line.optional("total", HookCodec::counts));
  }

  /** A later hook may offer control that this version does not know how to use. */
  private static Report.Control control(String text) {
    return Stream.of(Report.Control.values())
        .filter(control -> control.name().equalsIgnoreCase(text))
        .findAny()
        .orElse(Report.Control.NONE);
  }

  private static Counts counts(String text) {
    int colon = Math.max(0, text.indexOf(':'));
    return new Counts(
        longNumber(text.substring(0, colon), 0, MAX_COUNT),
        longNumber(text.substring(colon + 1), 0, MAX_COUNT));
  }

  private static int seqno(Line line) {
    return line.required("seq", value -> number(value, 0, 0xFFFF));
  }

  private static Rate rate(String text) {
    return new Rate(number(text, 1, 100_000_000));
  }

  private static Integer dbm(String text) {
    return number(text, -150, 50);
  }

  private static int number(String text, int min, int max) {
    return (int) longNumber(text, min, max);
  }

  // The message quotes nothing, because it goes to a log.
  private static long longNumber(String text, long min, long max) {
    try {
      long value = Long.parseLong(text);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("not a whole number", e);
    }
    throw new IllegalArgumentException("a number outside " + min + " to " + max);
  }

  private static String rates(List<Rate> rates) {
    return rates.stream().map(rate -> String.valueOf(rate.kbps())).collect(joining(","));
  }

  private static String text(Counts counts) {
    return counts.attempts() + ":" + counts.acks();
  }

  private static <T> String option(String key, @Nullable T value, Function<T, String> writer) {
    return value == null ? "" : " " + key + "=" + writer.apply(value);
  }
}
