package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpStatus;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.phaseway.streams.internal.kafka.Threads;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads and the queue for questions of one size. All but small ones give way to advice. */
final class QuestionPool implements AutoCloseable {
  private final ThreadPoolExecutor threads;

  QuestionPool(QuestionSize size, int count) {
    String name = size.name().toLowerCase(Locale.ROOT) + "-question";
    threads =
        new ThreadPoolExecutor(
            count,
            count,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(size.queueLength),
            size == QuestionSize.SMALL ? Threads.named(name) : Threads.yielding(name));
  }

  /**
   * Waits for the work to be done in its turn, and throws what it throws. If the client hangs up,
   * the work leaves the queue or is interrupted.
   */
  <T> T run(Channel client, Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    ChannelFutureListener hangUp = closed -> task.cancel(true);
    client.closeFuture().addListener(hangUp);
    try {
      threads.execute(task);
      return task.get();
    } catch (RejectedExecutionException e) {
      throw Problem.unavailable("too many questions of this size are waiting");
    } catch (CancellationException e) {
      threads.remove(task);
      throw new Problem(HttpStatus.REQUEST_TIMEOUT, "the connection was closed");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.unavailable("the service is shutting down");
    } finally {
      client.closeFuture().removeListener(hangUp);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
