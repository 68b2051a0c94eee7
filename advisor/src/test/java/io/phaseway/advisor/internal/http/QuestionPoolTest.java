package io.phaseway.advisor.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.netty.channel.embedded.EmbeddedChannel;
import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.streams.internal.kafka.Threads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class QuestionPoolTest {
  @Test
  void endlessWorkStopsWhenItsClientHangsUpAndTheThreadServesTheNext() throws InterruptedException {
    try (QuestionPool pool = new QuestionPool(QuestionSize.LARGE, 1)) {
      Channel client = new EmbeddedChannel();
      CountDownLatch started = new CountDownLatch(1);
      CompletableFuture<Void> asked =
          Threads.start("asker", () -> pool.run(client, () -> endless(started)));
      started.await();
      client.close().sync();

      assertThat(asked)
          .failsWithin(Duration.ofMinutes(1))
          .withThrowableThat()
          .withMessageContaining("the connection was closed");
      assertThat(pool.run(new EmbeddedChannel(), () -> Thread.currentThread().isInterrupted()))
          .isFalse();
    }
  }

  private static Object endless(CountDownLatch started) {
    started.countDown();
    while (true) {
      Cancellation.check();
      LockSupport.park();
    }
  }
}
