package io.phaseway.solver.internal.conditions;

import io.phaseway.solver.internal.waiting.Chain;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a site's reports show: how long each state stood, and what followed it. A state is taken to
 * stand until the next report, so it is the same whether a site reports every step or every change.
 *
 * @param stoodS by state
 * @param changes by state and by the different state that followed
 */
public record StateCounts(Map<String, Double> stoodS, Map<String, Map<String, Double>> changes) {
  public static final StateCounts NONE = new StateCounts(Map.of(), Map.of());
  public static final int MOST_STATES = 16;

  private static final double LONGEST_GAP_S = 86_400;

  /** Each time that a state ends, its earlier spells count this much less. */
  private static final double KEPT = 0.995;

  /** Before any report, each state is taken to have lasted this many steps, once. */
  private static final double PRIOR_STEPS = 2;

  /** The counts after a state has stood for so long and been followed by another, or by itself. */
  public StateCounts after(String state, double seconds, String next) {
    if (seconds > LONGEST_GAP_S || stoodS.size() > 2 * MOST_STATES) {
      return seconds > LONGEST_GAP_S ? this : NONE;
    }
    double kept = state.equals(next) ? 1 : KEPT;
    Map<String, Double> stood = new TreeMap<>(stoodS);
    stood.put(state, kept * stoodS.getOrDefault(state, 0.0) + seconds);
    Map<String, Double> row = new TreeMap<>(changes.getOrDefault(state, Map.of()));
    row.replaceAll((unused, count) -> kept * count);
    if (!state.equals(next)) {
      row.merge(next, 1.0, Double::sum);
    }
    Map<String, Map<String, Double>> changed = new TreeMap<>(changes);
    changed.put(state, row);
    return new StateCounts(stood, changed);
  }

  Chain chain(List<String> states, double stepS) {
    int count = states.size();
    double[][] transitions = new double[count][count];
    for (int m = 0; m < count; m++) {
      Map<String, Double> row = changes.getOrDefault(states.get(m), Map.of());
      for (int k = 0; k < count; k++) {
        transitions[m][k] = k == m ? 0 : row.getOrDefault(states.get(k), 0.0) + 1.0 / (count - 1);
      }
      double left = Arrays.stream(transitions[m]).sum();
      double steps = Math.max(left, PRIOR_STEPS + stoodS.getOrDefault(states.get(m), 0.0) / stepS);
      transitions[m][m] = steps - left;
      transitions[m] = Arrays.stream(transitions[m]).map(seen -> seen / steps).toArray();
    }
    return new Chain(transitions);
  }
}
