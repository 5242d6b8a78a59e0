package org.jolsrd.lab.radio;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A Gaussian field of unit variance along a path, as a sum of sinusoids (Clarke's model). */
final class Scatter {
  private static final int WAVES = 12;
  private static final int STEPS = 1024;
  private static final double[] COSINE =
      IntStream.range(0, STEPS).mapToDouble(i -> Math.cos(2 * Math.PI * i / STEPS)).toArray();

  private final double[] stepsPerMetre = new double[WAVES];
  private final int[] phases = new int[WAVES];

  Scatter(double wavelengthMetres, RandomGenerator random) {
    for (int i = 0; i < WAVES; i++) {
      stepsPerMetre[i] =
          STEPS / wavelengthMetres * Math.cos(Math.PI / 2 * (i + random.nextDouble()) / WAVES);
      phases[i] = random.nextInt(STEPS);
    }
  }

  double at(double metres) {
    double sum = 0;
    for (int i = 0; i < WAVES; i++) {
      sum += COSINE[(int) (((long) (stepsPerMetre[i] * metres) + phases[i]) & (STEPS - 1))];
    }
    return sum * Math.sqrt(2.0 / WAVES);
  }
}
