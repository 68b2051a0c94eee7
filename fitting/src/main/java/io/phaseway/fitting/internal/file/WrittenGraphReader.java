package io.phaseway.fitting.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.fitting.internal.model.PhaseShape;
import io.phaseway.fitting.internal.model.PhaseType;
import io.phaseway.fitting.internal.model.WrittenGraph;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Reads a hand-written PH-graph. Sums that are off by no more than rounding explains are made
 * exact; anything else is refused, with the edge or turn named.
 */
final class WrittenGraphReader {
  private static final int MOST_PHASES = 500;
  private static final String SIZE = "'%s' must have %d rows of %d numbers";
  private static final double ROUNDING = 0.005;
  private static final double MARGINAL_TOLERANCE = 0.01;

  private final String source;
  private String location = "";

  WrittenGraphReader(String source) {
    this.source = source;
  }

  WrittenGraph read(JsonNode root) {
    JsonNode edges = root.path("edges");
    check(edges.isArray() && !edges.isEmpty(), "expected a list 'edges', or the output of fit");
    NetworkBuilder builder = new NetworkBuilder();
    List<PhaseShape> shapes = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (JsonNode edge : edges) {
      location = "entry " + (shapes.size() + 1) + " of 'edges': ";
      String id = id(edge, "edge");
      location = "edge '" + id + "': ";
      check(ids.add(id), "defined twice");
      PhaseShape shape = shape(edge);
      shapes.add(shape);
      builder.edge(id, id(edge, "from"), id(edge, "to"), shape.mean());
    }
    Network network = builder.build();
    Map<Integer, double[][]> rates = new HashMap<>();
    Map<Integer, Double> turnsS = new HashMap<>();
    location = "";
    check(
        root.path("transfers").isArray() || !root.hasNonNull("transfers"),
        "'transfers' must be a list");
    for (JsonNode transfer : root.path("transfers")) {
      location = "'transfers': ";
      String fromId = id(transfer, "from_edge");
      String toId = id(transfer, "to_edge");
      location = "transfer from '" + fromId + "' to '" + toId + "': ";
      int from = network.edgeIndex(fromId);
      int to = network.edgeIndex(toId);
      check(from >= 0 && to >= 0, "unknown edge '%s'", from < 0 ? fromId : toId);
      int turn = network.turn(from, to);
      check(turn >= 0, "the second edge does not start where the first ends");
      check(!rates.containsKey(turn), "defined twice");
      if (transfer.hasNonNull("time_s")) {
        check(turnsS.put(turn, seconds(transfer, "time_s")) == null, "defined twice");
      }
      if (transfer.hasNonNull("matrix")) {
        rates.put(turn, transfer(transfer, shapes.get(from), shapes.get(to).phases()));
      }
    }
    return new WrittenGraph(network, shapes, rates, turnsS);
  }

  private PhaseShape shape(JsonNode edge) {
    double[] initial = numbers(edge.path("initial"), "'initial'");
    int order = initial.length;
    check(order <= MOST_PHASES, "%d phases, but the limit is %d", order, MOST_PHASES);
    double total = Arrays.stream(initial).sum();
    check(Arrays.stream(initial).allMatch(p -> p >= 0), "'initial' has a negative entry");
    check(Math.abs(total - 1) <= ROUNDING, "'initial' sums to %.4g, not 1", total);
    Arrays.setAll(initial, phase -> initial[phase] / total);
    double[][] generator = matrix(edge, "generator", order, order);
    for (int phase = 0; phase < order; phase++) {
      double leave = -generator[phase][phase];
      double excess = 0;
      int negatives = 0;
      for (double rate : generator[phase]) {
        excess += rate;
        negatives += rate < 0 ? 1 : 0;
      }
      check(
          leave >= 1e-12 && leave <= 1e12,
          "row %d of 'generator' needs a negative diagonal entry, of size 1e-12 to 1e12",
          phase + 1);
      check(
          negatives == 1, "row %d of 'generator' has a negative rate off the diagonal", phase + 1);
      check(
          excess <= ROUNDING * leave,
          "row %d of 'generator' sums to %.4g, above 0",
          phase + 1,
          excess);
      generator[phase][phase] -= Math.max(0, excess);
    }
    PhaseType phases = new PhaseType(initial, generator);
    requireExits(phases);
    return new PhaseShape(phases, seconds(edge, "shift_s"));
  }

  private double seconds(JsonNode parent, String field) {
    JsonNode node = parent.path(field);
    check(
        !parent.hasNonNull(field)
            || (node.isNumber() && node.asDouble() >= 0 && node.asDouble() <= 1e12),
        "'%s' must be a number of seconds, 0 or more",
        field);
    return node.asDouble(0);
  }

  private void requireExits(PhaseType phases) {
    BitSet ends = new BitSet();
    for (int known = -1; known < ends.cardinality(); ) {
      known = ends.cardinality();
      for (int phase = phases.order() - 1; phase >= 0; phase--) {
        if (phases.exitRate(phase) > 0
            || Arrays.stream(phases.successors(phase)).anyMatch(ends::get)) {
          ends.set(phase);
        }
      }
    }
    int trap = ends.nextClearBit(0);
    check(trap == phases.order(), "a vehicle in phase %d never leaves the edge", trap + 1);
  }

  private double[][] transfer(JsonNode transfer, PhaseShape fromShape, PhaseType to) {
    PhaseType from = fromShape.phases();
    double[][] rates = matrix(transfer, "matrix", from.order(), to.order());
    for (int phase = 0; phase < from.order(); phase++) {

      double[] row = rates[phase];
      double total = Arrays.stream(row).sum();
      double exit = from.exitRate(phase);
      check(
          Arrays.stream(row).allMatch(rate -> rate >= 0),
          "row %d of 'matrix' has a negative rate",
          phase + 1);
      // Rounding to three decimals is absolute, and to three digits relative.
      double leave = -from.rate(phase, phase);
      double slack =
          Math.max(2 * ROUNDING * leave, Math.min(0.0005 * (row.length + 1), 0.1 * leave));
      check(
          Math.abs(total - exit) <= slack,
          "row %d of 'matrix' sums to %.4g, but that phase's exit rate is %.4g",
          phase + 1,
          total,
          exit);
      Arrays.setAll(row, y -> exit * (total > 0 ? row[y] / total : to.initial(y)));
    }
    for (int y = 0; y < to.order(); y++) {
      double entered = 0;
      for (int regime = 0; regime < fromShape.regimes(); regime++) {
        int exit = fromShape.exitPhase(regime);
        entered += fromShape.weight(regime) * rates[exit][y] / from.exitRate(exit);
      }
      check(
          Math.abs(entered - to.initial(y)) <= MARGINAL_TOLERANCE,
          "'matrix' enters phase %d with probability %.4g, but the second edge's 'initial' says %.4g",
          y + 1,
          entered,
          to.initial(y));
    }
    return rates;
  }

  private double[][] matrix(JsonNode parent, String field, int rows, int columns) {
    JsonNode node = parent.path(field);
    check(node.isArray() && node.size() == rows, SIZE, field, rows, columns);
    double[][] matrix = new double[rows][];
    for (int row = 0; row < rows; row++) {
      matrix[row] = numbers(node.get(row), "row " + (row + 1) + " of '" + field + "'");
      check(matrix[row].length == columns, SIZE, field, rows, columns);
    }
    return matrix;
  }

  private double[] numbers(JsonNode node, String name) {
    check(node.isArray() && !node.isEmpty(), "%s must be a list of numbers", name);
    double[] values = new double[node.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = node.get(k).asDouble();
      check(
          node.get(k).isNumber() && Double.isFinite(values[k]),
          "%s must be a list of numbers",
          name);
    }
    return values;
  }

  private String id(JsonNode parent, String field) {
    JsonNode node = parent.path(field);
    check(
        (node.isTextual() || node.isIntegralNumber()) && !node.asText().isBlank(),
        "'%s' must be an id",
        field);
    return node.asText();
  }

  private void check(boolean holds, String problem, Object... values) {
    if (!holds) {
      throw new BadInputException(
          source + ": " + location + String.format(Locale.ROOT, problem, values));
    }
  }
}
