package io.phaseway.advisor.internal.http;

import io.micronaut.context.ApplicationContext;
import io.micronaut.runtime.graceful.GracefulShutdownManager;
import io.micronaut.runtime.server.EmbeddedServer;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The HTTP server. It takes its settings from the pipeline alone, never from Micronaut's own
 * sources.
 */
public final class HttpApi implements AutoCloseable {
  /** OSRM's clients put thousands of coordinates in an address. */
  private static final int LONGEST_ADDRESS = 1 << 20;

  private static final int GRACE_S = 5;

  private final ApplicationContext context;

  /** Listens on {@code port}. Controllers may ask for the pipeline and for any of {@code beans}. */
  public HttpApi(Pipeline pipeline, int port, List<Object> beans) {
    Settings settings = pipeline.settings();
    int mostBytes = settings.get(Setting.MAX_REQUEST_BYTES);
    context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            .enableDefaultPropertySources(false)
            .properties(
                Map.of(
                    "micronaut.server.host",
                    settings.get(Setting.BIND),
                    "micronaut.server.port",
                    port,
                    "micronaut.server.max-request-size",
                    mostBytes,
                    "micronaut.server.max-request-buffer-size",
                    mostBytes,
                    "micronaut.server.netty.max-initial-line-length",
                    LONGEST_ADDRESS,
                    "micronaut.netty.event-loops.default.num-threads",
                    2,
                    "micronaut.netty.event-loops.default.shutdown-quiet-period",
                    "10ms",
                    "micronaut.netty.event-loops.parent.num-threads",
                    1,
                    "micronaut.netty.event-loops.parent.shutdown-quiet-period",
                    "10ms"))
            // Access decides on other sites, and a polyline may come with its brackets and bars
            // unescaped.
            .properties(
                Map.of(
                    "micronaut.server.cors.localhost-pass-through",
                    true,
                    "micronaut.server.escape-html-url",
                    true))
            .singletons(Stream.concat(Stream.of(pipeline), beans.stream()).toArray())
            .start();
    try {
      context.getBean(EmbeddedServer.class).start();
    } catch (RuntimeException e) {
      context.close();
      throw e;
    }
  }

  /** Stops listening, and gives the requests under way a few seconds to be answered. */
  @Override
  public void close() {
    context.getBean(VehicleRoutes.class).endStreams();
    context
        .getBean(GracefulShutdownManager.class)
        .shutdownGracefully()
        .toCompletableFuture()
        .completeOnTimeout(null, GRACE_S, TimeUnit.SECONDS)
        .join();
    context.close();
  }
}
