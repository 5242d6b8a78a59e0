package org.jolsrd.lab.scenario;

import java.util.ArrayList;
import java.util.List;

/** Where a node is at each moment: legs at a steady speed, repeated for ever. */
public final class Track {
  /** A place, in metres. */
  public record Point(double x, double y) {
    public double metresTo(Point other) {
      return Math.hypot(x - other.x, y - other.y);
    }
  }

  private record Leg(
      Point from, Point to, double startSeconds, double seconds, double startMetres) {}

  private final List<Leg> legs = new ArrayList<>();
  private Point end;
  private double seconds;
  private double metres;

  private final String name;

  Track(String name, Point start) {
    this.name = name;
    end = start;
  }

  void walk(Point to, double metresPerSecond) {
    add(to, end.metresTo(to) / metresPerSecond);
  }

  void stay(double duration) {
    add(end, duration);
  }

  private void add(Point to, double duration) {
    if (duration > 0) {
      legs.add(new Leg(end, to, seconds, duration, metres));
      seconds += duration;
      metres += end.metresTo(to);
      end = to;
    }
  }

  public String name() {
    return name;
  }

  Point end() {
    return end;
  }

  public Point at(double time) {
    if (legs.isEmpty()) {
      return end;
    }
    Leg leg = leg(time);
    double share = share(leg, time);
    return new Point(
        leg.from.x + share * (leg.to.x - leg.from.x), leg.from.y + share * (leg.to.y - leg.from.y));
  }

  public double metresWalked(double time) {
    if (legs.isEmpty()) {
      return 0;
    }
    Leg leg = leg(time);
    return Math.floor(time / seconds) * metres
        + leg.startMetres
        + share(leg, time) * leg.from.metresTo(leg.to);
  }

  private double share(Leg leg, double time) {
    return (time % seconds - leg.startSeconds) / leg.seconds;
  }

  private Leg leg(double time) {
    int index = legs.size() - 1;
    while (legs.get(index).startSeconds > time % seconds) {
      index--;
    }
    return legs.get(index);
  }
}
