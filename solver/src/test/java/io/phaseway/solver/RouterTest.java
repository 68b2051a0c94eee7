package io.phaseway.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.network.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class RouterTest {
  private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

  private final Router router =
      Router.open(Path.of(System.getProperty("phaseway.root"), "examples", "fork.json"));

  @Test
  void aTightBudgetTakesTheGambleAndALooseOneTheSteadyEdge() {
    assertThat(router.route("2", "3", NOON, Duration.ofMillis(500)).orElseThrow().edges())
        .containsExactly("B");
    assertThat(router.route("2", "3", NOON, Duration.ofSeconds(3)).orElseThrow().edges())
        .containsExactly("C");
  }

  @Test
  void aPathHasItsOwnDistribution() {
    Route path = router.path(List.of("A", "B"), NOON, Duration.ofSeconds(2));
    assertThat(path.onTimeProbability().orElseThrow()).isCloseTo(0.6236, within(1e-3));
    assertThat(path.expectedS()).isCloseTo(2.0008, within(1e-3));
    assertThat(path.quantilesS()).hasSize(19).isSorted();
  }

  @Test
  void questionsWithNoRoute() {
    assertThat(router.route("3", "1", NOON)).isEmpty();
    assertThat(router.route("3", "3", NOON).orElseThrow().edges()).isEmpty();
    assertThat(router.route("1", "3", NOON).orElseThrow().onTimeProbability()).isEmpty();
    assertThatThrownBy(() -> router.route("1", "9", NOON))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'9'");
  }
}
