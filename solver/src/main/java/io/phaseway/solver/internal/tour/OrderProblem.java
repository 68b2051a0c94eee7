package io.phaseway.solver.internal.tour;

/**
 * What the order search sees of a tour. Stops are numbered from 0 to n − 1. The number n stands for
 * the origin at the start of a leg and for the finish at its end. Times are seconds from now, and
 * an array by day holds one value for each sampled day.
 *
 * @param startS by day, when the vehicle can leave the origin
 * @param earliestS by stop, the finish included
 * @param deadlineS likewise; infinite where there is none
 * @param serviceS by stop, the finish included, and then by day
 * @param after by stop, the stops that must come before it
 * @param addresses by stop, a number that those at one place share; {@link #BREAK} for a break
 */
record OrderProblem(
    Legs legs,
    float[] startS,
    float[] earliestS,
    float[] deadlineS,
    float[][] serviceS,
    int[][] after,
    int[] addresses,
    double lateCostS) {

  static final int BREAK = -1;

  /** The driving times between stops. */
  interface Legs {
    /** The mean at one time of day, which is the same for all legs. */
    double meanS(int from, int to);

    /** By day, the time at that same time of day. */
    float[] timesS(int from, int to);

    /** How many times as long the leg takes when it starts so many seconds from now. */
    double factor(int from, int to, double startS);
  }

  int stops() {
    return after.length;
  }
}
