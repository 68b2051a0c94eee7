package io.phaseway.benchmarks.internal;

import com.graphhopper.GraphHopper;
import com.graphhopper.config.Profile;
import com.graphhopper.json.Statement;
import com.graphhopper.matching.MapMatching;
import com.graphhopper.matching.Observation;
import com.graphhopper.util.CustomModel;
import com.graphhopper.util.PMap;
import com.graphhopper.util.shapes.GHPoint;
import io.phaseway.deploy.internal.cli.ScratchFolder;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import java.util.List;

/** The drives of {@link MatchBenchmark} through Phaseway's matcher and GraphHopper's. */
final class GraphHopperMatchBenchmark implements Benchmark {
  @Override
  public String name() {
    return "match-graphhopper";
  }

  /** GraphHopper's plainest profile for a car. */
  static Profile car() {
    return new Profile("car")
        .setCustomModel(
            new CustomModel()
                .addToPriority(Statement.If("!car_access", Statement.Op.MULTIPLY, "0"))
                .addToSpeed(Statement.If("true", Statement.Op.LIMIT, "car_average_speed")));
  }

  @Override
  public void run(Bench bench) {
    Network city = bench.city();
    GraphHopper hopper = new GraphHopper();
    hopper.setEncodedValuesString("car_access, car_average_speed");
    hopper.setProfiles(car());
    try (ScratchFolder folder = new ScratchFolder()) {
      hopper.setOSMFile(bench.cityFile().toString());
      hopper.setGraphHopperLocation(folder.path().toString()).importOrLoad();
      for (int intervalS : MatchBenchmark.INTERVALS_S) {
        List<List<Fix>> drives = MatchBenchmark.drives(city, 900, intervalS);
        double ours =
            1000
                * MatchBenchmark.count(drives)
                / Bench.medianMs(9, () -> MatchBenchmark.match(city, drives));
        bench.report(intervalS + " s apart, Phaseway", ours, "fixes/s");
        // Its default, and the setting that was most accurate on real tracks.
        for (int sigmaM : List.of(10, 40)) {
          List<List<Fix>> solved =
              drives.stream().filter(drive -> matches(hopper, drive, sigmaM)).toList();
          double theirs =
              1000
                  * MatchBenchmark.count(solved)
                  / Bench.medianMs(
                      1,
                      () ->
                          solved.stream().filter(drive -> matches(hopper, drive, sigmaM)).count());
          String peer = intervalS + " s apart, GraphHopper with sigma " + sigmaM + " m";
          bench.report(
              peer + ", drives that it matches", 100.0 * solved.size() / drives.size(), "%");
          bench.report(peer + ", on those", theirs, "fixes/s");
          bench.report(peer + ", Phaseway over it", ours / theirs, "x");
        }
      }
    } finally {
      hopper.close();
    }
  }

  private static boolean matches(GraphHopper hopper, List<Fix> drive, int sigmaM) {
    MapMatching matching =
        MapMatching.fromGraphHopper(hopper, new PMap().putObject("profile", "car"));
    matching.setMeasurementErrorSigma(sigmaM);
    try {
      return matching
              .match(
                  drive.stream()
                      .map(fix -> new Observation(new GHPoint(fix.lat(), fix.lon())))
                      .toList())
              .getMatchLength()
          > 0;
    } catch (IllegalArgumentException brokenSequence) {
      return false;
    }
  }
}
