package io.phaseway.solver.internal.plan;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.policy.JunctionTimes;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Mean times between every node and one site, ignoring turn rules, with the site's edges at their
 * best. They tell at a glance which sites cannot matter to a trip.
 */
record SiteReach(float[] towardS, float[] onwardS) {
  static SiteReach of(Site site, PhGraph graph, long atMs) {
    IntToDoubleFunction meanS =
        edge ->
            site.timesS().containsKey(edge)
                ? Arrays.stream(site.timesS().get(edge)).min().orElseThrow()
                : graph.meanS(edge, atMs);
    return new SiteReach(
        JunctionTimes.of(graph.network(), site.node(), false, meanS),
        JunctionTimes.of(graph.network(), site.node(), true, meanS));
  }

  double viaS(int from, int to) {
    return (double) towardS[from] + onwardS[to];
  }
}
