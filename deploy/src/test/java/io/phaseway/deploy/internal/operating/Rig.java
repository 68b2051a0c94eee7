package io.phaseway.deploy.internal.operating;

import io.phaseway.streams.internal.kafka.Threads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** The processes of one test and their folders. None outlives it. */
final class Rig implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("phaseway.root"));
  static final Duration PATIENCE = Duration.ofMinutes(5);

  /** For processes that live for seconds, the optimising compiler costs more than it gains. */
  static final String BRIEF = "-XX:TieredStopAtLevel=1";

  private static final String CLASS_PATH = System.getProperty("java.class.path");

  /** The two JVMs that run tests side by side each take a range of their own. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(
          15_000 + 5_000 * Integer.getInteger("phaseway.fork", 1) + new Random().nextInt(4_000));

  private final Path folder;
  private final List<Child> children = new CopyOnWriteArrayList<>();
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Thread hook = new Thread(() -> children.forEach(Child::kill));
  private final Answers answers = new Answers();

  Rig(Path folder) {
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /**
   * A port below those that outgoing connections take, so it stays free while its server is down.
   */
  static int freePort() {
    try (ServerSocket socket =
        new ServerSocket(NEXT_PORT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException taken) {
      return freePort();
    }
  }

  static ConditionFactory eventually() {
    return Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .pollInSameThread();
  }

  static void pause(long ms) {
    try {
      Thread.sleep(Math.max(0, ms));
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Prints a figure of the run. */
  static void report(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  Answers answers() {
    return answers;
  }

  Child run(String name, List<String> command, Map<String, String> variables) {
    Child child = new Child(folder.resolve(name), command, variables);
    children.add(child);
    return child;
  }

  /** The command that runs a class of the tests' own class path. */
  static List<String> java(String... classAndArguments) {
    return Stream.concat(
            Stream.of(tool("java"), BRIEF, "-XX:+UseSerialGC", "-Xmx512m", "-cp", CLASS_PATH),
            Stream.of(classAndArguments))
        .toList();
  }

  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** Runs {@code phaseway serve} through the launcher, on a free port. */
  Instance serve(String name, String javaOptions, Object... flags) {
    int port = freePort();
    List<String> command =
        new ArrayList<>(
            List.of(ROOT.resolve("deploy/bin/phaseway").toString(), "serve", "--port=" + port));
    Arrays.stream(flags).map(String::valueOf).forEach(command::add);
    Map<String, String> variables =
        Map.of(
            "PHASEWAY_CLASSPATH",
            CLASS_PATH,
            "JAVA_HOME",
            System.getProperty("java.home"),
            "JAVA_OPTS",
            "-Xmx512m " + javaOptions);
    return new Instance(run(name, command, variables), port, "", answers);
  }

  /** Runs a step over and over on a thread of its own, until the rig closes. */
  void repeat(Runnable step, Runnable after) {
    AtomicBoolean closing = new AtomicBoolean();
    CompletableFuture<Void> done =
        Threads.start(
            "rig",
            () -> {
              try {
                while (!closing.get()) {
                  step.run();
                }
              } finally {
                after.run();
              }
            });
    closers.push(
        () -> {
          closing.set(true);
          done.join();
        });
  }

  @Override
  public void close() {
    try {
      closers.forEach(Runnable::run);
    } finally {
      children.forEach(Child::kill);
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }
}
