package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** One process with its embedded broker, killed again and again on one data folder. */
class CrashTest {
  @Test
  void killsUnderLoadLoseAndRepeatNothing(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws IOException {
    SplittableRandom random = new SplittableRandom(Round.SEED);
    int kafkaPort = Rig.freePort();
    try (Rig rig = new Rig(folder)) {
      long launchedMs = System.currentTimeMillis();
      Instance service =
          rig.serve(
                  "service",
                  Round.JAVA_OPTIONS,
                  "--network",
                  Grid.write(folder, Fleet.SIDE),
                  "--kafka-port",
                  kafkaPort)
              .awaitReady();
      long startUpMs = System.currentTimeMillis() - launchedMs;
      Child process = service.process();
      Fleet fleet = new Fleet(List.of(service), Round.SEED, Round.LOAD);
      Audit audit = new Audit(rig, "127.0.0.1:" + kafkaPort, fleet);
      audit.awaitAdvice(launchedMs);

      List<Double> resumedS = new ArrayList<>();
      for (int kill = 1; kill <= Round.KILLS; kill++) {
        // Now and then the process lives long enough for the learner's checkpoint.
        Rig.pause(random.nextLong(500, 4000) + (kill % 7 == 0 ? 30_000 : 0));
        audit.fault();
        process.kill();
        if (kill % 4 == 0) {
          process.start();
          Rig.pause(random.nextLong(startUpMs));
          process.requireAlive();
          process.kill();
        }
        long killedMs = System.currentTimeMillis();
        process.start();
        service.awaitReady();
        resumedS.add(audit.awaitAdvice(killedMs));
      }

      audit.fault();
      long signalledMs = System.currentTimeMillis();
      assertThat(process.terminate()).isZero();
      Rig.report(
          "SIGTERM under load: ended in %.1f s",
          (System.currentTimeMillis() - signalledMs) / 1000.0);
      assertThat(process.folder().resolve("phaseway-data/broker/.kafka_cleanshutdown")).exists();
      process.start();
      service.awaitReady();
      fleet.finish();

      Rig.report("Kills: %d under load, %d more while starting", Round.KILLS, Round.KILLS / 4);
      Round.reportSeconds("From a kill to new advice", resumedS);
      audit.verify(List.of(service));
      assertThat(process.log()).doesNotContain("\tat ", " ERROR ");
    }
  }
}
