package io.phaseway.benchmarks.internal;

import io.phaseway.streams.internal.config.Setting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;

/**
 * {@code phaseway serve} of any release, on a benchmark's broker and topics, ready. That broker is
 * the embedded one, so the topics get its one partition and not a cluster's six.
 */
final class ServiceProcess implements AutoCloseable {
  private final Process process;
  private final int port = freePort();

  ServiceProcess(Path launcher, Path network, Rig rig) {
    ProcessBuilder command =
        new ProcessBuilder(
                launcher.toAbsolutePath().toString(),
                "serve",
                "--network=" + network,
                "--kafka=" + rig.cluster.address(),
                "--topic-prefix=" + rig.settings.get(Setting.TOPIC_PREFIX),
                "--partitions=1",
                "--port=" + port)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    // These tell a launcher to run the benchmarks, and from which classes.
    command.environment().keySet().removeIf(name -> name.startsWith("PHASEWAY_"));
    try {
      process = command.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    HttpClient http = HttpClient.newHttpClient();
    URI probe = address("/health/readiness");
    try {
      Rig.secondsUntil(() -> isReady(http, probe));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  URI address(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  /** That of the checkout whose {@code benchmarks/target} holds this class. */
  static Path ownLauncher() {
    try {
      return Path.of(
              ServiceProcess.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("../../../phaseway")
          .normalize();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  private boolean isReady(HttpClient http, URI probe) {
    if (!process.isAlive()) {
      throw new IllegalStateException("the service ended with status " + process.exitValue());
    }
    return http.sendAsync(
            HttpRequest.newBuilder(probe).build(), HttpResponse.BodyHandlers.discarding())
        .handle((response, refused) -> response != null && response.statusCode() == 200)
        .join();
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
