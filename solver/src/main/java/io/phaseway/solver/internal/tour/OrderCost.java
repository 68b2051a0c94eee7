package io.phaseway.solver.internal.tour;

/**
 * An order with its cost: the mean driving, plus the late cost for each expected late stop. It
 * keeps the departures from every position on every sampled day, so a change is driven only from
 * where it begins, and only until it is known to lose or has rejoined the present order.
 */
final class OrderCost {
  private static final double TIE_S = 1e-3;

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
  private final double[] meanDeparturesS;
  private final double[] costsS;
  private final double[] drivingS;

  private final float[] trialS;
  private final int[] trialPositions;
  private double stepDrivingS;
  private double stepLate;
  private double stepDepartureS;
  private long steps;

  /** {@code first} lists the stops and then the finish. */
  OrderCost(OrderProblem problem, int[] first) {
    this.problem = problem;
    stops = problem.stops();
    meansS = new double[stops + 1][stops + 1];
    for (int to = 0; to <= stops; to++) {
      for (int from = 0; from <= stops; from++) {
        meansS[from][to] = from == to && to < stops ? 0 : problem.legs().meanS(from, to);
      }
    }
    order = new int[stops + 1];
    positions = new int[stops + 1];
    trialPositions = new int[stops + 1];
    trialS = new float[problem.startS().length];
    departuresS = new float[stops + 2][trialS.length];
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
      drive(before(order, p), order[p], departuresS[p], meanDeparturesS[p], departuresS[p + 1]);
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
  boolean improves(int[] changed, int first, int last) {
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
      drive(from, changed[p], p == first ? departuresS[p] : trialS, stepDepartureS, trialS);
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

  private int before(int[] sequence, int position) {
    return position == 0 ? stops : sequence[position - 1];
  }

  private void drive(int from, int to, float[] leftS, double meanLeftS, float[] nextS) {
    float factor = (float) problem.legs().factor(from, to, meanLeftS);
    float[] legS = problem.legs().timesS(from, to);
    float[] serviceS = problem.serviceS()[to];
    float earliestS = problem.earliestS()[to];
    float deadlineS = problem.deadlineS()[to];
    // Short loops that the compiler can turn into vector instructions.
    for (int day = 0; day < nextS.length; day++) {
      nextS[day] = leftS[day] + factor * legS[day];
    }
    int late = 0;
    for (float arrivalS : nextS) {
      // The sign bit counts lateness without a branch that could not be predicted.
      late += Float.floatToRawIntBits(deadlineS - arrivalS) >>> 31;
    }
    for (int day = 0; day < nextS.length; day++) {
      nextS[day] = Math.max(nextS[day], earliestS) + serviceS[day];
    }
    double totalS = 0;
    for (float departureS : nextS) {
      totalS += departureS;
    }
    stepDrivingS = factor * meansS[from][to];
    stepLate = (double) late / nextS.length;
    stepDepartureS = totalS / nextS.length;
    steps++;
  }
}
