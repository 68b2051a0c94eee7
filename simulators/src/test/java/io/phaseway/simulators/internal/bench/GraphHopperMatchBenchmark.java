package io.phaseway.simulators.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.graphhopper.GraphHopper;
import com.graphhopper.config.Profile;
import com.graphhopper.json.Statement;
import com.graphhopper.matching.MapMatching;
import com.graphhopper.matching.Observation;
import com.graphhopper.util.CustomModel;
import com.graphhopper.util.PMap;
import com.graphhopper.util.shapes.GHPoint;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The drives of {@code bench match} through Phaseway's matcher and GraphHopper's, in one run. It is
 * no part of the suite, and stands among the tests so that GraphHopper stays out of the product.
 */
class GraphHopperMatchBenchmark {
  @TempDir Path folder;

  @Test
  void fixesPerSecond() {
    Path map = Path.of(System.getProperty("phaseway.data"), "osm", "porto-alegre.osm.pbf");
    Network city = NetworkFiles.read(map).network();
    GraphHopper hopper = new GraphHopper();
    hopper.setOSMFile(map.toString()).setGraphHopperLocation(folder.toString());
    hopper.setEncodedValuesString("car_access, car_average_speed");
    hopper.setProfiles(
        new Profile("car")
            .setCustomModel(
                new CustomModel()
                    .addToPriority(Statement.If("!car_access", Statement.Op.MULTIPLY, "0"))
                    .addToSpeed(Statement.If("true", Statement.Op.LIMIT, "car_average_speed"))));
    hopper.importOrLoad();
    try {
      for (int intervalS : MatchBenchmark.INTERVALS_S) {
        List<List<Fix>> drives = MatchBenchmark.drives(city, 900, intervalS);
        double ours =
            1000
                * MatchBenchmark.count(drives)
                / Bench.medianMs(9, () -> MatchBenchmark.match(city, drives));
        // Its default, and the setting that was most accurate on real tracks.
        for (int sigmaM : List.of(10, 40)) {
          List<List<Fix>> solved =
              drives.stream().filter(drive -> matches(hopper, drive, sigmaM)).toList();
          assertThat(solved).hasSizeGreaterThan(drives.size() / 2);
          double theirs =
              1000
                  * MatchBenchmark.count(solved)
                  / Bench.medianMs(
                      1,
                      () ->
                          solved.stream().filter(drive -> matches(hopper, drive, sigmaM)).count());
          System.out.printf(
              "%d s apart: Phaseway %.0f fixes/s, GraphHopper with sigma %d m %.0f on the %d drives of %d that it matches: %.1f x%n",
              intervalS, ours, sigmaM, theirs, solved.size(), drives.size(), ours / theirs);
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
