package io.phaseway.solver.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.forecast.Tracker;
import java.util.List;
import org.junit.jupiter.api.Test;

class RequestTest {
  @Test
  void aRequestFromAnotherPointKeepsAllThatIsKnownOfTheVehicle() {
    Request lorry =
        Request.between(Waypoint.junction(0), Waypoint.junction(9), 7, Request.Method.SHARED_POLICY)
            .by(VehicleKind.unlimited(VehicleClass.HGV))
            .within(600)
            .after(new Tracker(5));

    for (Request derived :
        List.of(lorry.entering(3, List.of(3)), lorry.startingAt(Waypoint.on(3, 0)))) {
      assertThat(derived.from()).isEqualTo(Waypoint.on(3, 0));
      assertThat(derived)
          .usingRecursiveComparison()
          .ignoringFields("from", "progress.trail")
          .isEqualTo(lorry);
    }
    assertThat(lorry.from()).isEqualTo(Waypoint.junction(0));
  }
}
