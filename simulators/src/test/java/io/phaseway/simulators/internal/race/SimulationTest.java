package io.phaseway.simulators.internal.race;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.simulators.internal.traffic.World;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
  @Test
  void inACalmWorldNobodyGainsAndPromisesHold() {
    List<StrategyResult> standings = Simulation.run(World.CALM, 1, 3, () -> {});
    assertThat(standings)
        .hasSize(12)
        .allSatisfy(standing -> assertThat(standing.gain().mean()).isCloseTo(0, within(0.02)));
    assertThat(standings)
        .filteredOn(standing -> standing.strategy().equals("phaseway"))
        .hasSize(3)
        .allSatisfy(
            standing ->
                assertThat(standing.promised()).isCloseTo(standing.onTime().mean(), within(0.06)));
  }
}
