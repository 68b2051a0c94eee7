package io.phaseway.advisor.internal.service;

import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.kafka.LagWatch;
import io.phaseway.streams.internal.kafka.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Whether this process is alive and ready, as probes and {@code /status} ask it. */
public final class Health {
  private static final long POLL_NANOS = 20_000_000;

  /** By then a van in town may have passed the junction that its advice is for. */
  private static final long LATE_MS = 5000;

  private final Roles roles;
  private final Followers followers;
  private final LagWatch lags;
  private final Vehicles vehicles;
  private volatile boolean started;
  private volatile boolean wasReady;
  private volatile boolean closed;

  Health(Roles roles, Followers followers, LagWatch lags, Vehicles vehicles) {
    this.vehicles = vehicles;
    this.roles = roles;
    this.followers = followers;
    this.lags = lags;
  }

  void markStarted() {
    started = true;
  }

  void markClosed() {
    closed = true;
  }

  /** Whether the roles have been started, so that the model is the one that advice comes from. */
  public boolean started() {
    return started;
  }

  /** False once a role or a follower has failed for good. */
  public boolean alive() {
    return closed || (roles.alive() && followers.alive());
  }

  /** Whether it has neither been closed nor failed. */
  public boolean running() {
    return !closed && alive();
  }

  /** Why this instance is not ready; empty if it is. */
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    if (closed || !started) {
      problems.add(closed ? "shutting down" : "loading the model");
    }
    if (!lags.connected()) {
      problems.add("Kafka does not answer");
    }
    problems.addAll(roles.problems());
    if (!vehicles.ownPartitions().allMatch(each -> followers.caughtUp(Topic.ADVICE, each))) {
      problems.add("reading recent advice");
    }
    wasReady |= problems.isEmpty();
    return problems;
  }

  /** What is late, and by how much. The instance stays ready meanwhile, as it answers questions. */
  List<String> delays(long tourForecastMs) {
    List<String> delays = new ArrayList<>();
    if (roles.wanted().contains(Role.ADVISOR) && lags.adviceDelayMs() >= LATE_MS) {
      delays.add("advice is " + lags.adviceDelayMs() / 1000 + " s late");
    }
    if (tourForecastMs >= LATE_MS) {
      delays.add("forecasts of tours are " + tourForecastMs / 1000 + " s late");
    }
    return delays;
  }

  /** Whether it has been ready at some time. */
  boolean wasReady() {
    return wasReady;
  }

  /**
   * Waits for a condition, or until the service is closed or has failed. A failure on the data of a
   * later release is thrown.
   */
  public void await(BooleanSupplier condition) {
    while (running() && !condition.getAsBoolean()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    Optional<NewerFormatException> refusal = roles.refusal().or(followers::refusal);
    if (refusal.isPresent()) {
      throw refusal.get();
    }
  }
}
