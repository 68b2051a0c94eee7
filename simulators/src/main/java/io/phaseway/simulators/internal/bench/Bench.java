package io.phaseway.simulators.internal.bench;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a benchmark runs with: the city, a broker, a place for figures, and a stopwatch. */
public final class Bench {
  private final Supplier<Network> city;
  private final Broker broker;
  private final Consumer<Figure> figures;

  /** Lends an empty Kafka broker. */
  @FunctionalInterface
  public interface Broker {
    /** Runs the work with the broker's address. */
    void lend(Consumer<String> work);
  }

  /** One measurement. */
  public record Figure(String measure, double value, String unit) {}

  public Bench(Supplier<Network> city, Broker broker, Consumer<Figure> figures) {
    this.broker = broker;
    this.city = city;
    this.figures = figures;
  }

  /** The map of {@code --network}; bad input if there is none. */
  public Network city() {
    return city.get();
  }

  Broker broker() {
    return broker;
  }

  public void report(String measure, double value, String unit) {
    figures.accept(new Figure(measure, value, unit));
  }

  /** The median of several timings in milliseconds, after as many runs again to warm up. */
  public static double medianMs(int runs, Supplier<?> work) {
    double[] timings = new double[runs];
    for (int run = -runs; run < runs; run++) {
      timings[Math.max(0, run)] = onceMs(work);
    }
    return quantile(timings, 0.5);
  }

  public static double onceMs(Supplier<?> work) {
    long before = System.nanoTime();
    Objects.requireNonNull(work.get());
    return (System.nanoTime() - before) / 1e6;
  }

  public static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.min(sorted.length - 1, share * sorted.length)];
  }

  /** The heap in use after a full collection, in megabytes. */
  public static double heapMb() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1e6;
  }
}
