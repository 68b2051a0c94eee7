package io.phaseway.deploy.internal.cli;

import io.phaseway.deploy.internal.service.Service;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Closes a service when the process ends, by a signal or otherwise. */
final class Shutdown {
  private Shutdown() {}

  /**
   * A signal that comes while the service is opening waits for it, so no broker is left half
   * started.
   */
  static Service guard(Supplier<Service> open, Runnable afterwards) {
    CompletableFuture<Optional<Service>> opened = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  opened.join().ifPresent(Service::close);
                  afterwards.run();
                },
                "shutdown"));
    try {
      Service service = open.get();
      opened.complete(Optional.of(service));
      return service;
    } finally {
      opened.complete(Optional.empty());
    }
  }
}
