package io.phaseway.solver.internal.guide;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Background work of which only the newest request matters. A job holds at most one place in an
 * executor's queue, and goes to its end after each run, so that no trip can crowd out another. Runs
 * never overlap, and each sees what the one before it wrote.
 */
final class CoalescedJob<R> {
  private @Nullable Request<R> waiting;
  private boolean scheduled;
  private volatile @Nullable CompletableFuture<R> result;

  private record Request<R>(Supplier<R> work, Executor executor, Runnable onResult) {}

  /** Takes the place of a request that has not begun. */
  void submit(Supplier<R> work, Executor executor, Runnable onResult) {
    boolean idle;
    synchronized (this) {
      waiting = new Request<>(work, executor, onResult);
      idle = !scheduled;
      scheduled = true;
    }
    if (idle) {
      executor.execute(this::run);
    }
  }

  synchronized boolean busy() {
    return scheduled;
  }

  /** Withdraws a request that has not begun. */
  synchronized void cancel() {
    waiting = null;
  }

  boolean hasResult() {
    return result != null;
  }

  /** The newest result, once; null if there is none. A failure of the work is thrown here. */
  synchronized @Nullable R poll() {
    CompletableFuture<R> done = result;
    result = null;
    return done == null ? null : done.join();
  }

  private void run() {
    Request<R> request;
    synchronized (this) {
      request = waiting;
      waiting = null;
      scheduled = request != null;
    }
    if (request == null) {
      return;
    }
    CompletableFuture<R> done = CompletableFuture.supplyAsync(request.work, Runnable::run);
    Request<R> next;
    synchronized (this) {
      result = done;
      next = waiting;
      scheduled = next != null;
    }
    request.onResult.run();
    if (next != null) {
      next.executor.execute(this::run);
    }
  }
}
