package io.phaseway.streams.internal.live;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.time.ZoneOffset;
import java.util.stream.IntStream;

/** What the tests of this module share. */
public final class Fixtures {
  private Fixtures() {}

  /** Nothing learned yet on the road {@code 0 → 1 → 2 → 3}, whose edges are e0, e1 and e2. */
  public static Live live() {
    NetworkBuilder road = new NetworkBuilder();
    IntStream.range(0, 3).forEach(k -> road.edge("e" + k, "" + k, "" + (k + 1), 60));
    return new Live(
        road.build(), LearningSettings.defaults(ZoneOffset.UTC), new SimpleMeterRegistry());
  }
}
