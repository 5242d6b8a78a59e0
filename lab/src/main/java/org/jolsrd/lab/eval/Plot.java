package org.jolsrd.lab.eval;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jolsrd.daemon.util.Text;

/** A line chart in SVG. A charting library would need AWT and fonts, which a headless JDK lacks. */
final class Plot {
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000", "#56b4e9");
  private static final int LEFT = 52;
  private static final int RIGHT = 470;
  private static final int TOP = 34;
  private static final int BOTTOM = 250;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Series(String name, double[] xs, double[] ys) {}

  final String name;

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Series> series = new ArrayList<>();
  private List<String> categories = List.of();

  Plot(String name, String title, String xLabel, String yLabel) {
    this.name = name;
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  void add(String label, double[] xs, DoubleUnaryOperator y) {
    double[] ys = DoubleStream.of(xs).map(y).toArray();
    if (ys.length > 0 && DoubleStream.of(ys).allMatch(Double::isFinite)) {
      series.add(new Series(label, xs, ys));
    }
  }

  /** With names along the x axis in place of numbers. */
  void add(String label, List<String> names, ToDoubleFunction<String> y) {
    categories = names;
    add(
        label,
        IntStream.range(0, names.size()).asDoubleStream().toArray(),
        x -> y.applyAsDouble(names.get((int) x)));
  }

  boolean isEmpty() {
    return series.isEmpty() || series.get(0).xs.length < 2;
  }

  String svg() {
    DoubleSummaryStatistics xs =
        series.stream().flatMapToDouble(each -> DoubleStream.of(each.xs)).summaryStatistics();
    double highest =
        Math.max(
            1e-3,
            series.stream().flatMapToDouble(each -> DoubleStream.of(each.ys)).max().orElseThrow());
    double yStep = step(highest);
    double yMax = Math.ceil(highest / yStep) * yStep;
    DoubleUnaryOperator toX =
        x -> LEFT + (RIGHT - LEFT) * (x - xs.getMin()) / (xs.getMax() - xs.getMin());
    DoubleUnaryOperator toY = y -> BOTTOM - (BOTTOM - TOP) * y / yMax;
    StringBuilder out =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 600 295' width='600' font-family='sans-serif' font-size='12'><rect width='600' height='295' fill='#fff'/>\n");
    out.append(text(LEFT, 18, "start", title, " font-weight='bold'"))
        .append(text((LEFT + RIGHT) / 2.0, 286, "middle", xLabel, ""))
        .append(text(-(TOP + BOTTOM) / 2.0, 14, "middle", yLabel, " transform='rotate(-90)'"));
    for (int i = 0; i * yStep <= yMax * 1.001; i++) {
      double y = toY.applyAsDouble(i * yStep);
      out.append(
              String.format(Locale.ROOT, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT))
          .append(text(LEFT - 6, y + 4, "end", tick(i * yStep), ""));
    }
    double xStep = categories.isEmpty() ? step(xs.getMax() - xs.getMin()) : 1;
    for (long i = (long) Math.ceil(xs.getMin() / xStep); i * xStep <= xs.getMax() + 1e-9; i++) {
      out.append(
          text(
              toX.applyAsDouble(i * xStep),
              BOTTOM + 16,
              "middle",
              categories.isEmpty() ? tick(i * xStep) : categories.get((int) i),
              ""));
    }
    for (int i = 0; i < series.size(); i++) {
      Series line = series.get(i);
      String stroke =
          "' fill='none' stroke-width='1.6' stroke='"
              + COLOURS.get(i % COLOURS.size())
              + (i < COLOURS.size() ? "'/>" : "' stroke-dasharray='4 3'/>");
      out.append(
              IntStream.range(0, line.xs.length)
                  .mapToObj(
                      at ->
                          Text.fixed(toX.applyAsDouble(line.xs[at]), 1)
                              + " "
                              + Text.fixed(toY.applyAsDouble(line.ys[at]), 1))
                  .collect(
                      joining(
                          " ",
                          "<path d='M",
                          "M" + (RIGHT + 12) + " " + (TOP + 18 * i) + "h18" + stroke)))
          .append(text(RIGHT + 36, TOP + 18 * i + 4, "start", line.name, ""));
    }
    return out.append("</svg>\n").toString();
  }

  private static double step(double range) {
    double unit = Math.pow(10, Math.floor(Math.log10(range / 6)));
    return DoubleStream.of(1, 2, 5, 10)
        .map(factor -> factor * unit)
        .filter(step -> range / step <= 6)
        .findFirst()
        .orElse(10 * unit);
  }

  private static String tick(double value) {
    return new BigDecimal(Text.fixed(value, 4)).stripTrailingZeros().toPlainString();
  }

  private static String text(double x, double y, String anchor, String text, String more) {
    return String.format(
        Locale.ROOT,
        "<text x='%.1f' y='%.1f' text-anchor='%s'%s>%s</text>\n",
        x,
        y,
        anchor,
        more,
        Text.html(text));
  }
}
