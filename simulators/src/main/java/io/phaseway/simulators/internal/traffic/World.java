package io.phaseway.simulators.internal.traffic;

import java.util.Locale;

/** The kinds of traffic that can be simulated. */
public enum World {
  /** Light traffic and no signals: no strategy should gain anything. */
  CALM(0.03, 0, false, 0),
  /** Signals near capacity, whose queues spill back into the edges behind. */
  SIGNALS(0.17, 0, true, 0),
  /** Moderate traffic, and incidents that choke an edge for minutes. */
  INCIDENTS(0.10, 0, true, 0.15),
  /** Traffic that swells to a peak at about eight o'clock, a little differently each day. */
  RUSH(0.06, 0.15, true, 0);

  private static final double PEAK_WIDTH_H = 0.45;

  private final double load;
  private final double peakLoad;
  private final boolean signals;
  private final double incidentsPerKmHour;

  World(double load, double peakLoad, boolean signals, double incidentsPerKmHour) {
    this.load = load;
    this.peakLoad = peakLoad;
    this.signals = signals;
    this.incidentsPerKmHour = incidentsPerKmHour;
  }

  /**
   * The share of all road space that is taken, so many hours from a peak of this relative height.
   */
  double load(double hoursFromPeak, double height) {
    return load + height * peakLoad * Math.exp(-0.5 * Math.pow(hoursFromPeak / PEAK_WIDTH_H, 2));
  }

  boolean signals() {
    return signals;
  }

  double incidentsPerKmHour() {
    return incidentsPerKmHour;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
