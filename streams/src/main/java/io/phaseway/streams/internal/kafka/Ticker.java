package io.phaseway.streams.internal.kafka;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Calls a task by the wall clock: often while it has work, seldom otherwise. Streams commits after
 * every punctuation, so one fast schedule would keep an idle service busy with empty transactions.
 */
public final class Ticker {
  private static final Duration IDLE = Duration.ofMillis(400);

  private final ProcessorContext<?, ?> context;
  private final Duration busyInterval;
  private final Work work;
  private Cancellable schedule;
  private boolean busy;

  /** One turn of a task's background work. */
  public interface Work {
    /** Whether more is to be expected soon. */
    boolean tick(long wallMs);
  }

  public Ticker(ProcessorContext<?, ?> context, Duration busyInterval, Work work) {
    this.context = context;
    this.busyInterval = busyInterval;
    this.work = work;
    busy = true;
    schedule = every(busyInterval);
  }

  /** Tells it that work has come. */
  public void wake() {
    pace(true);
  }

  private void pace(boolean nowBusy) {
    if (busy != nowBusy) {
      busy = nowBusy;
      schedule.cancel();
      schedule = every(busy ? busyInterval : IDLE);
    }
  }

  private Cancellable every(Duration interval) {
    return context.schedule(
        interval, PunctuationType.WALL_CLOCK_TIME, wallMs -> pace(work.tick(wallMs)));
  }
}
