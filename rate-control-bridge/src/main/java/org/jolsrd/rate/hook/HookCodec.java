package org.jolsrd.rate.hook;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.jolsrd.rate.hook.Values.number;
import static org.jolsrd.rate.hook.Values.rates;
import static org.jolsrd.rate.hook.Values.text;
import static org.jolsrd.rate.hook.Values.unless;

import com.google.common.base.Ascii;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Optional;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the lines of both directions. A line of an unknown verb reads as null. */
public final class HookCodec {
  public static final int VERSION = 1;
  static final int MAX_LINE_BYTES = 4096;

  private static final int DEFAULT_TRIES = 3;
  private static final int MAX_DRIVER_CHARS = 32;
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
                line.orElse("probes", "yes"::equals, false),
                card(line));
        case "station" -> StationLine.read(line);
        case "gone" -> new Report.Gone(MacAddress.parse(line.argument()));
        case "probe", "mcsprobe" ->
            new Report.ProbeHeard(
                MacAddress.parse(line.argument()),
                line.required("rate", Values::anyRate),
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
        case "rate" -> new Order.SetRate(MacAddress.parse(line.argument()), plan(line));
        case "release" -> new Order.Release(MacAddress.parse(line.argument()));
        case "probe" ->
            new Order.SendProbe(
                line.argument().equals(BROADCAST) ? null : MacAddress.parse(line.argument()),
                line.required("rate", Values::anyRate),
                seqno(line),
                line.required("count", value -> number(value, 1, 16)));
        case "mask" ->
            new Order.SetMask(
                ImmutableList.<Rate>builder()
                    .addAll(line.list("rates", Values::legacyRate))
                    .addAll(line.list("mcs", Rate::named))
                    .build());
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
          + text(set.plan().rate())
          + " tries="
          + set.plan().tries()
          + " fallback="
          + rates(set.plan().fallback())
          + " adjacent="
          + rates(set.plan().adjacent())
          + unless(RatePlan.USUAL_EVERY, "every", set.plan().every());
    }
    if (order instanceof Order.Release release) {
      return "release " + release.mac();
    }
    if (order instanceof Order.SendProbe probe) {
      return "probe "
          + (probe.mac() == null ? BROADCAST : probe.mac())
          + " rate="
          + text(probe.rate())
          + " seq="
          + probe.seqno()
          + " count="
          + probe.count();
    }
    List<Rate> mask = ((Order.SetMask) order).rates();
    return "mask rates="
        + rates(Collections2.filter(mask, Rate::isLegacy))
        + unless("", "mcs", rates(Collections2.filter(mask, rate -> !rate.isLegacy())));
  }

  public static String write(Report report) {
    if (report instanceof Report.Greeting greeting) {
      return "hook " + greeting.version();
    }
    if (report instanceof Report.Radio radio) {
      return "radio control="
          + text(radio.control())
          + " probes="
          + text(radio.probes())
          + write(radio.card());
    }
    if (report instanceof Report.Gone gone) {
      return "gone " + gone.mac();
    }
    if (report instanceof Report.ProbeHeard probe) {
      return (probe.rate().isLegacy() ? "probe " : "mcsprobe ")
          + probe.mac()
          + " rate="
          + text(probe.rate())
          + " seq="
          + probe.seqno();
    }
    return StationLine.write((Report.Station) report);
  }

  private static String write(Card card) {
    Card usual = Card.UNKNOWN;
    return unless(usual.frequencyMhz(), "mhz", card.frequencyMhz())
        + unless(usual.widthMhz(), "width", card.widthMhz())
        + unless(usual.driver(), "driver", card.driver())
        + unless(usual.slots(), "slots", card.slots())
        + unless("no", "release", text(card.releases()))
        + unless("", "lacks", card.lacks().stream().map(Values::text).collect(joining(",")));
  }

  private static Card card(Line line) {
    Card usual = Card.UNKNOWN;
    return new Card(
        line.orElse("driver", HookCodec::driver, usual.driver()),
        line.orElse("mhz", value -> number(value, 0, 100_000), usual.frequencyMhz()),
        line.orElse("width", value -> number(value, 1, 10_000), usual.widthMhz()),
        line.orElse("slots", value -> number(value, 1, 64), usual.slots()),
        line.orElse("release", "yes"::equals, usual.releases()),
        line.list("lacks", value -> Values.word(Card.Lack.values(), value)).stream()
            .flatMap(Optional::stream)
            .collect(toSet()));
  }

  private static RatePlan plan(Line line) {
    return new RatePlan(
        line.required("rate", Values::anyRate),
        line.orElse("tries", value -> number(value, 1, 7), DEFAULT_TRIES),
        line.list("fallback", Values::anyRate),
        line.list("adjacent", Values::anyRate),
        line.orElse(
            "every",
            value -> number(value, RatePlan.MIN_EVERY, RatePlan.MAX_EVERY),
            RatePlan.USUAL_EVERY));
  }

  /** The name goes to logs and pages. */
  private static String driver(String text) {
    String name = Ascii.truncate(text, MAX_DRIVER_CHARS, "");
    checkArgument(name.matches("[\\w-]*"), "driver= holds more than letters, digits, _ and -");
    return name;
  }

  /** A later hook may offer control that this version does not know how to use. */
  private static Report.Control control(String text) {
    return Values.word(Report.Control.values(), text).orElse(Report.Control.NONE);
  }

  private static int seqno(Line line) {
    return line.required("seq", value -> number(value, 0, 0xFFFF));
  }
}
