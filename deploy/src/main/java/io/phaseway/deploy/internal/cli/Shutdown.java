package io.phaseway.deploy.internal.cli;

import io.phaseway.deploy.internal.service.Service;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Closes a service when the process ends, by a signal or otherwise. */
final class Shutdown {
  private static volatile boolean commandRunning;

  private Shutdown() {}

  /** Runs the process's command, and exits with its status. */
  static void exitAfter(IntSupplier command) {
    commandRunning = true;
    int status;
    try {
      status = command.getAsInt();
    } finally {
      commandRunning = false;
    }
    System.exit(status);
  }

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
                  boolean signalled = commandRunning;
                  opened.join().ifPresent(Service::close);
                  afterwards.run();
                  // A clean stop is a success; left alone, Java would exit with the signal's
                  // number.
                  if (signalled) {
                    Runtime.getRuntime().halt(0);
                  }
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
