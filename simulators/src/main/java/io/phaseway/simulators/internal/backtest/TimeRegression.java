package io.phaseway.simulators.internal.backtest;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A plain rival for a trip's time from its two ends: least squares of the log of the time on the
 * log of the distance, on where the ends lie and on the hour, spread as the last trips were about
 * it. It uses no map, except for the distance where the network has no degrees.
 */
final class TimeRegression {
  private static final int HARMONICS = 4;
  private static final int FEATURES = 13 + 2 * (2 * HARMONICS + 1);
  private static final int REFIT_EVERY = 50;
  private static final double DEGREES_PER_UNIT = 0.05;

  private final Network network;
  private final DayClock days;
  private final Planner planner = new Planner();
  private final Situation unlearned;
  private final DMatrixRMaj squares = CommonOps_DDRM.identity(FEATURES);
  private final DMatrixRMaj products = new DMatrixRMaj(FEATURES, 1);
  private final DMatrixRMaj weights = new DMatrixRMaj(FEATURES, 1);
  private final Baselines.Latest ratios = new Baselines.Latest(Baselines.RATIOS_KEPT);
  private double @Nullable [] centre;
  private int trips;

  TimeRegression(Network network, LearningSettings settings) {
    this.network = network;
    days = new DayClock(settings);
    unlearned = Situation.of(new LiveModel(network, settings).snapshot(), 0);
  }

  void learn(TripEnds trip) {
    DMatrixRMaj features = features(trip);
    double logS = Math.log(Math.max(1, trip.tookS()));
    if (trips > 0) {
      ratios.add(Math.exp(logS - CommonOps_DDRM.dot(features, weights)));
    }
    CommonOps_DDRM.multAddTransB(features, features, squares);
    CommonOps_DDRM.addEquals(products, logS, features);
    if (++trips < REFIT_EVERY || trips % REFIT_EVERY == 0) {
      CommonOps_DDRM.solve(squares, products, weights);
    }
  }

  double[] quantilesS(TripEnds trip) {
    return ratios.quantiles(Math.exp(CommonOps_DDRM.dot(features(trip), weights)));
  }

  private DMatrixRMaj features(TripEnds trip) {
    double metres = trip.from().metresTo(trip.to(), network);
    if (Double.isNaN(metres)) {
      Plan plan = planner.plan(trip.request(0), unlearned);
      metres = Arrays.stream(plan.route()).mapToDouble(edge -> network.road(edge).lengthM()).sum();
    }
    double size = Double.isNaN(metres) ? 0 : Math.log((metres + 100) / 2000);
    DoubleStream.Builder features = DoubleStream.builder().add(1).add(size).add(size * size);
    for (Waypoint end : List.of(trip.from(), trip.to())) {
      double[] point =
          Arrays.stream(end.latLon(network))
              .map(degrees -> Double.isNaN(degrees) ? 0 : degrees)
              .toArray();
      centre = centre == null ? point : centre;
      double north = (point[0] - centre[0]) / DEGREES_PER_UNIT;
      double east = (point[1] - centre[1]) / DEGREES_PER_UNIT;
      features.add(north).add(east).add(north * north).add(east * east).add(north * east);
    }
    double position = days.position(trip.startMs());
    for (int kindOfDay = 0; kindOfDay < 2; kindOfDay++) {
      double today = (int) position / DayClock.PER_DAY == kindOfDay ? 1 : 0;
      features.add(today);
      for (int harmonic = 1; harmonic <= HARMONICS; harmonic++) {
        double angle = 2 * Math.PI * harmonic * position / DayClock.PER_DAY;
        features.add(today * Math.cos(angle)).add(today * Math.sin(angle));
      }
    }
    return new DMatrixRMaj(features.build().toArray());
  }
}
