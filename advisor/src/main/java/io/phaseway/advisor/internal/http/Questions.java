package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.service.Vehicles;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.live.Live;
import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions to the live model, a bounded number at once, so that they cannot starve advice.
 */
@Singleton
public final class Questions {
  private static final long PATIENCE_MS = 500;
  private static final int WAITING_PER_SEAT = 16;

  private final Pipeline pipeline;
  private final int seats;
  private final Semaphore room;

  public Questions(Pipeline pipeline) {
    this.pipeline = pipeline;
    seats = pipeline.settings().get(Setting.MAX_QUERIES);
    room = new Semaphore(seats, true);
  }

  /** The answer as JSON; 503 while the model is loading, and 429 if no turn comes soon. Blocks. */
  public HttpResponse<byte[]> answer(Function<Live, Object> question) {
    if (!pipeline.health().started()) {
      throw Problem.unavailable("the model is still loading");
    }
    try {
      if (room.getQueueLength() >= WAITING_PER_SEAT * seats
          || !room.tryAcquire(PATIENCE_MS, TimeUnit.MILLISECONDS)) {
        throw new Problem(
            HttpStatus.TOO_MANY_REQUESTS, seats + " queries are being worked on already");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.unavailable("the service is shutting down");
    }
    try {
      return Json.ok(question.apply(pipeline.live()));
    } finally {
      room.release();
    }
  }

  /**
   * The latest advice of one vehicle, or with null of all. It takes no turn; 503 while it is being
   * read.
   */
  public Vehicles vehicles(@Nullable String vehicle) {
    Vehicles vehicles = pipeline.vehicles(vehicle);
    if (vehicles == null) {
      throw Problem.unavailable("still reading recent advice");
    }
    return vehicles;
  }
}
