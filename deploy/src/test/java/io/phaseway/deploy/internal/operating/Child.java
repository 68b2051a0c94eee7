package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that a test starts, perhaps again and again, with its output in one file. */
final class Child {
  private final String name;
  private final Path log;
  private final ProcessBuilder builder;
  private volatile Process process;

  /** It runs in {@code folder}, and inherits none of Phaseway's variables. */
  Child(Path folder, List<String> command, Map<String, String> variables) {
    name = folder.getFileName().toString();
    log = folder.resolveSibling(name + ".log");
    builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()));
    builder.environment().keySet().removeIf(variable -> variable.startsWith("PHASEWAY_"));
    builder.environment().putAll(variables);
    start();
  }

  void start() {
    try {
      Files.createDirectories(folder());
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path folder() {
    return builder.directory().toPath();
  }

  long pid() {
    return process.pid();
  }

  boolean alive() {
    return process.isAlive();
  }

  /** Ends a wait at once, with the log, if the process has gone. */
  void requireAlive() {
    if (!alive()) {
      throw new IllegalStateException(name + " ended with " + process.exitValue() + ":\n" + log());
    }
  }

  /** SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** SIGTERM; gives the exit status. */
  int terminate() {
    process.destroy();
    return awaitExit();
  }

  private int awaitExit() {
    return process
        .onExit()
        .orTimeout(Rig.PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join()
        .exitValue();
  }

  /** The output of a command that must succeed. */
  String result() {
    assertThat(awaitExit()).as("%s gave %s", builder.command(), log()).isZero();
    return log();
  }

  String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
