package io.phaseway.fitting.internal.model;

/**
 * What a vehicle has shown of keeping to the advice, counted in trips. A trip under way counts for
 * a part of one.
 */
public record Adherence(double kept, double strayed) {
  public static final Adherence UNKNOWN = new Adherence(0, 0);

  public Adherence plus(Adherence other) {
    return new Adherence(kept + other.kept, strayed + other.strayed);
  }

  /** The chance that it keeps to a plan, in a fleet of which this share does. */
  double chance(double fleetShare) {
    return (fleetShare + kept) / (1 + kept + strayed);
  }
}
