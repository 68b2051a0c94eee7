package io.phaseway.streams.internal.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetClockTest {
  private static final long MINUTE = 60_000;
  private static final long DAY = 1440 * MINUTE;
  private static final long WALL = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final long PAST = WALL - 3000 * DAY;

  private final FleetClock clock = new FleetClock();

  @Test
  void oneVehicleCannotDragItButTwoCrossAnyGap() {
    fleet(3, PAST);
    for (long lead : new long[] {20 * MINUTE, DAY, 1000 * DAY, -1000 * DAY, -DAY}) {
      IntStream.range(0, 50).forEach(k -> clock.hear("odd", PAST + lead + k, WALL));
      assertThat(clock.nowMs(WALL)).isEqualTo(PAST);
    }
    assertThat(fleet(2, PAST + 3 * DAY)).isEqualTo(PAST + 3 * DAY);
  }

  @Test
  void lateUploadsNeverRewindALiveFleetButAReplayOfAnotherDayDoesOnceItIsQuiet() {
    fleet(2, WALL);
    assertThat(fleet(20, WALL - 60 * MINUTE)).isEqualTo(WALL);
    assertThat(fleet(20, WALL - 3 * DAY)).isEqualTo(WALL);
    long laterMs = WALL + 300 * MINUTE;
    IntStream.range(0, 20).forEach(k -> clock.hear("night-" + k, WALL, laterMs));
    assertThat(clock.nowMs(laterMs)).isEqualTo(laterMs);
    IntStream.range(0, 20).forEach(k -> clock.hear("replayed-" + k, WALL - 3 * DAY, laterMs));
    assertThat(clock.nowMs(laterMs)).isEqualTo(WALL - 3 * DAY);
  }

  @Test
  void aFleetOfOneIsFollowed() {
    clock.hear("only", PAST, WALL);
    assertThat(clock.hear("only", PAST + DAY, WALL)).isEqualTo(PAST + DAY);
  }

  @Test
  void itTicksOnlyWhileTheFleetIsLive() {
    fleet(3, PAST);
    assertThat(clock.nowMs(WALL + MINUTE)).isEqualTo(PAST);
    fleet(5, WALL - 1000);
    assertThat(clock.nowMs(WALL + MINUTE)).isEqualTo(WALL - 1000 + MINUTE);
  }

  @Test
  void itGoesBackWhenMostOfTheFleetIsBehind() {
    fleet(9, PAST);
    assertThat(fleet(4, PAST - DAY)).isEqualTo(PAST);
    assertThat(fleet(9, PAST - DAY)).isEqualTo(PAST - DAY);
  }

  @Test
  void anotherInstanceTakesItOverWithItsWitnesses() {
    fleet(3, PAST);
    FleetClock other = new FleetClock();
    other.merge(clock.state(), WALL + MINUTE);
    assertThat(other.hear("odd", PAST + 1000 * DAY, WALL + MINUTE)).isEqualTo(PAST);
  }

  @Test
  void aLateEchoOfOlderWitnessesDoesNotTakeItBack() {
    IntStream.range(0, 9).forEach(k -> clock.hear("early-" + k, PAST, WALL));
    FleetClock.State echo = clock.state();
    fleet(6, PAST);
    IntStream.range(0, 3).forEach(k -> clock.hear("late-" + k, PAST + DAY, WALL + 50));

    clock.merge(echo, WALL + 100);

    assertThat(clock.nowMs(WALL + 100)).isEqualTo(PAST + DAY);
  }

  private long fleet(int vehicles, long atMs) {
    IntStream.range(0, vehicles).forEach(k -> clock.hear("van-" + k, atMs, WALL));
    return clock.nowMs(WALL);
  }
}
