package io.phaseway.solver.internal.tour;

import java.util.Arrays;

/**
 * An order with its cost: the mean driving, plus the late cost for each expected late stop. It
 * keeps the departures from every position on every sampled day, so a change is driven only from
 * where it begins, and only until it is known to lose or has rejoined the present order.
 */
final class OrderCost {
  private static final double TIE_S = 1e-3;
  private static final int ALONE = -2;

  /**
   * The time of day changes a leg's mean, so a little more driving at one hour may be less in fact.
   */
  private static final double HOUR_SLACK = 0.02;

  private final OrderProblem problem;
  private final int stops;
  private final double[][] meansS;
  private final int[] order;
  private final int[] positions;

  // Entry p of each holds the state before position p is driven to.
  private final float[][] departuresS;
  private final float[][] arrivalsS;
  private final double[] meanDeparturesS;
  private final double[] costsS;
  private final double[] drivingS;

  private final float[] trialS;
  private final float[] trialArrivalsS;
  private final float[] noTimeS;

  /** By stop, the finish included. Those that are alone at their place have {@link #ALONE}. */
  private final int[] addresses;

  private final int[] trialPositions;
  private double stepDrivingS;
  private double stepLate;
  private double stepDepartureS;
  private long steps;

  /** {@code first} lists the stops and then the finish. */
  OrderCost(OrderProblem problem, int[] first) {
    this.problem = problem;
    stops = problem.stops();
    addresses = new int[stops + 1];
    for (int stop = 0; stop <= stops; stop++) {
      int address = stop < stops ? problem.addresses()[stop] : ALONE;
      long sharing = Arrays.stream(problem.addresses()).filter(other -> other == address).count();
      addresses[stop] = address == OrderProblem.BREAK || sharing > 1 ? address : ALONE;
    }
    meansS = new double[stops + 1][stops + 1];
    for (int to = 0; to <= stops; to++) {
      for (int from = 0; from <= stops; from++) {
        meansS[from][to] =
            (from == to && to < stops) || isBreak(to) || together(from, to)
                ? 0
                : problem.legs().meanS(from, to);
      }
    }
    order = new int[stops + 1];
    positions = new int[stops + 1];
    trialPositions = new int[stops + 1];
    trialS = new float[problem.startS().length];
    departuresS = new float[stops + 2][trialS.length];
    arrivalsS = new float[stops + 2][trialS.length];
    trialArrivalsS = new float[trialS.length];
    noTimeS = new float[trialS.length];
    departuresS[0] = problem.startS();
    meanDeparturesS = new double[stops + 2];
    for (float startS : problem.startS()) {
      meanDeparturesS[0] += startS / trialS.length;
    }
    costsS = new double[stops + 2];
    drivingS = new double[stops + 2];
    adopt(first, 0);
  }

  /** The stops and then the finish. Callers do not write to it. */
  int[] order() {
    return order;
  }

  int position(int stop) {
    return positions[stop];
  }

  double costS() {
    return costsS[stops + 1];
  }

  /** How many legs have been driven on all days, which is the measure of a search's effort. */
  long steps() {
    return steps;
  }

  /** Takes an order that is the same as the present one before a position. */
  void adopt(int[] changed, int first) {
    for (int p = first; p <= stops; p++) {
      order[p] = changed[p];
      positions[order[p]] = p;
      reach(order, p, departuresS[p], meanDeparturesS[p], arrivalsS[p], arrivalsS[p + 1]);
      serve(order[p], departuresS[p], arrivalsS[p + 1], departuresS[p + 1]);
      meanDeparturesS[p + 1] = stepDepartureS;
      drivingS[p + 1] = drivingS[p] + stepDrivingS;
      costsS[p + 1] = costsS[p] + stepDrivingS + problem.lateCostS() * stepLate;
    }
  }

  /** Whether an order that differs only from one position to another keeps every {@code after}. */
  boolean allows(int[] changed, int first, int last) {
    for (int p = first; p <= last; p++) {
      trialPositions[changed[p]] = p;
    }
    for (int p = first; p <= last; p++) {
      for (int earlier : problem.after()[changed[p]]) {
        if (positions[earlier] >= first && trialPositions[earlier] > p) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether such an order is allowed and cheaper. */
  boolean improves(int[] changed, int first, int lastChanged) {
    // A break, or a stop that shares its place, passes a change on to the stop after it.
    int last = lastChanged;
    while (addresses[changed[last + 1]] != ALONE) {
      last++;
    }
    double addedS = 0;
    double removedS = 0;
    for (int p = first; p <= last + 1; p++) {
      addedS += meansS[before(changed, p)][changed[p]];
      removedS += meansS[before(order, p)][order[p]];
    }
    // More driving can be paid for only by the lateness that follows the change.
    double lateS = costS() - costsS[first] - (drivingS[stops + 1] - drivingS[first]);
    double drivenS = drivingS[last + 2] - drivingS[first];
    double scale = (1 - HOUR_SLACK) * Math.min(1, drivenS / Math.max(TIE_S, removedS));
    if (scale * addedS - drivenS >= lateS || !allows(changed, first, last)) {
      return false;
    }
    double costS = costsS[first];
    stepDepartureS = meanDeparturesS[first];
    for (int p = first; p <= stops; p++) {
      int from = before(changed, p);
      float[] leftS = p == first ? departuresS[p] : trialS;
      float[] reachedS = p == first ? arrivalsS[p] : trialArrivalsS;
      reach(changed, p, leftS, stepDepartureS, reachedS, trialArrivalsS);
      serve(changed[p], leftS, trialArrivalsS, trialS);
      costS += stepDrivingS + problem.lateCostS() * stepLate;
      addedS -= meansS[from][changed[p]];
      double leastLeftS =
          (p <= last ? scale * addedS : 0)
              + drivingS[stops + 1]
              - drivingS[Math.max(last + 2, p + 1)];
      if (costS + leastLeftS >= costS() - TIE_S) {
        return false;
      }
      double delayS = stepDepartureS - meanDeparturesS[p + 1];
      if (p > last && delayS > -TIE_S && (delayS < TIE_S || costS >= costsS[p + 1])) {
        return costS < costsS[p + 1] - TIE_S;
      }
    }
    return true;
  }

  private boolean isBreak(int stop) {
    return addresses[stop] == OrderProblem.BREAK;
  }

  private boolean together(int one, int other) {
    return addresses[one] >= 0 && addresses[one] == addresses[other];
  }

  /** The place from which the vehicle sets off for a position. */
  private int before(int[] sequence, int position) {
    int p = position - 1;
    while (p >= 0 && isBreak(sequence[p])) {
      p--;
    }
    return p < 0 ? stops : sequence[p];
  }

  /** Writes the arrivals at a position, given the departures and arrivals of the one before. */
  private void reach(
      int[] sequence, int p, float[] leftS, double meanLeftS, float[] earlierS, float[] reachedS) {
    int from = before(sequence, p);
    int to = sequence[p];
    boolean stays = isBreak(to) || together(from, to);
    float factor = stays ? 0 : (float) problem.legs().factor(from, to, meanLeftS);
    float[] legS = stays ? noTimeS : problem.legs().timesS(from, to);
    float[] startS = p > 0 && together(sequence[p - 1], to) ? earlierS : leftS;
    // Short loops that the compiler can turn into vector instructions.
    for (int day = 0; day < reachedS.length; day++) {
      reachedS[day] = startS[day] + factor * legS[day];
    }
    stepDrivingS = factor * meansS[from][to];
  }

  private void serve(int stop, float[] leftS, float[] reachedS, float[] nextS) {
    float[] serviceS = problem.serviceS()[stop];
    float earliestS = problem.earliestS()[stop];
    float deadlineS = problem.deadlineS()[stop];
    int late = 0;
    for (float arrivalS : reachedS) {
      // The sign bit counts lateness without a branch that could not be predicted.
      late += Float.floatToRawIntBits(deadlineS - arrivalS) >>> 31;
    }
    if (addresses[stop] >= 0) {
      for (int day = 0; day < nextS.length; day++) {
        nextS[day] = Math.max(Math.max(reachedS[day], leftS[day]), earliestS) + serviceS[day];
      }
    } else {
      for (int day = 0; day < nextS.length; day++) {
        nextS[day] = Math.max(reachedS[day], earliestS) + serviceS[day];
      }
    }
    double totalS = 0;
    for (float departureS : nextS) {
      totalS += departureS;
    }
    stepLate = (double) late / nextS.length;
    stepDepartureS = totalS / nextS.length;
    steps++;
  }
}
