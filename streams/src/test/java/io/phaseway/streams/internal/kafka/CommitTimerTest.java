package io.phaseway.streams.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.MockProcessorContext.CapturedPunctuator;
import org.junit.jupiter.api.Test;

class CommitTimerTest {
  private static final long NOW_MS = 1_000_000;

  private final MockProcessorContext<Void, Void> context = new MockProcessorContext<>();

  @Test
  void commitsEarlyUnlessEveryRecordWasLate() {
    CommitTimer timer = new CommitTimer(context, Duration.ofMillis(50));
    assertThat(commitsAfter(timer, 10)).isTrue();
    assertThat(commitsAfter(timer, 5000, 4000)).as("a backlog").isFalse();
    assertThat(commitsAfter(timer)).as("a review between events").isTrue();
    assertThat(commitsAfter(timer, 5000, 10, 5000)).as("one slow device").isTrue();
    assertThat(context.scheduledPunctuators()).hasSize(4).allMatch(CapturedPunctuator::cancelled);
  }

  @Test
  void anIdleTaskAsksForNoCommitWhileAnotherOfItsThreadHasABacklog() {
    CommitTimer idle = new CommitTimer(context, Duration.ofMillis(50));
    idle.start();
    assertThat(commitsAfter(new CommitTimer(context, Duration.ofMillis(50)), 5000)).isFalse();
    assertThat(idle.isBehind()).isTrue();
  }

  @Test
  void aLongIntervalIsLeftToStreams() {
    Duration interval = Duration.ofSeconds(1);
    assertThat(commitsAfter(new CommitTimer(context, interval), 10)).isFalse();
    assertThat(CommitTimer.backlogIntervalMs(interval)).isEqualTo(1000);
  }

  private boolean commitsAfter(CommitTimer timer, long... agesMs) {
    context.resetCommit();
    context.setCurrentSystemTimeMs(NOW_MS);
    timer.start();
    for (long ageMs : agesMs) {
      timer.read(NOW_MS - ageMs);
    }
    List.copyOf(context.scheduledPunctuators()).stream()
        .filter(each -> !each.cancelled())
        .forEach(each -> each.getPunctuator().punctuate(NOW_MS));
    return context.committed();
  }
}
