package io.phaseway.streams.internal.solver;

import io.micrometer.core.instrument.Timer;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.kafka.Threads;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.status.Timers;
import java.util.Collection;
import java.util.Comparator;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads that solve, shared by the tasks of a process. The queue holds only what will start
 * soon, the most urgent first; all else waits with its task, where newer demand replaces older.
 */
public final class SolverPool implements AutoCloseable {
  private static final int QUEUED_PER_THREAD = 4;
  private static final double ROUTINE_BYTES_PER_MS = 4000;
  private static final double BURST_BYTES = 4e6;

  private final Method method;
  private final int threads;
  private final ThreadPoolExecutor executor;
  private final Timer solveTime;
  private final AtomicInteger taken = new AtomicInteger();
  private double spareBytes = BURST_BYTES;
  private long filledMs;

  /** How a policy is solved. */
  public interface Method {
    Policy solve(PhGraph graph, Conditions conditions, Collection<Demand> demands, long nowMs);
  }

  /** A solve's policy, or why there is none. */
  record Result(Destination.Order order, @Nullable Policy policy, String failure) {}

  private record Job(double urgency, Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  public SolverPool(Live live, int threads, Method method) {

    this.method = method;
    this.threads = threads;
    executor =
        new ThreadPoolExecutor(
            threads,
            threads,
            0,
            TimeUnit.SECONDS,
            new PriorityBlockingQueue<>(
                threads, Comparator.comparingDouble(job -> -((Job) job).urgency)),
            Threads.yielding("solve"));
    solveTime = Timers.of(live.meters(), "phaseway.solve", "Time to solve one policy");
  }

  /** Whether a solve of this urgency would be taken now. */
  boolean hasRoom(double urgency, long wallMs) {
    return taken.get() < threads * (1 + QUEUED_PER_THREAD)
        && (urgency >= Destination.PRESSING || spend(0, wallMs) > 0);
  }

  /** Notes bytes published, and gives how many more the routine solves may publish now. */
  synchronized double spend(int bytes, long wallMs) {
    spareBytes =
        Math.min(BURST_BYTES, spareBytes + ROUTINE_BYTES_PER_MS * Math.max(0, wallMs - filledMs));
    filledMs = wallMs;
    spareBytes = Math.max(-BURST_BYTES, spareBytes - bytes);
    return spareBytes;
  }

  void submit(Destination.Order order, double urgency, Consumer<Result> done) {
    taken.incrementAndGet();
    executor.execute(new Job(urgency, () -> solve(order, done)));
  }

  private void solve(Destination.Order order, Consumer<Result> done) {
    long start = System.nanoTime();
    try {
      Policy policy =
          method.solve(order.graph(), order.conditions(), order.demands(), order.nowMs());
      solveTime.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
      done.accept(new Result(order, policy, ""));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      done.accept(new Result(order, null, e.toString()));
    } finally {
      taken.decrementAndGet();
    }
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }
}
