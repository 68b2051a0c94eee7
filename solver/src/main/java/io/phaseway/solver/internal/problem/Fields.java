package io.phaseway.solver.internal.problem;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.text.JsonFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A JSON object and the words that tell a user where it is. Every fault is bad input. */
public record Fields(JsonNode json, String location) {
  public static final double LARGEST = 1e12;

  /** Probabilities written with three digits may miss their sum by this much. */
  private static final double ROUNDING = 0.005;

  private static final Pattern NUMBER = Pattern.compile("\\d{1,30}(\\.\\d{1,30})?");

  public static Fields read(Path file) {
    return new Fields(JsonFiles.read(file), file + ": ");
  }

  /** The same object, its location said more closely. */
  public Fields at(String kind, String id) {
    return new Fields(json, location + kind + " " + Limits.quote(id) + ": ");
  }

  public boolean has(String field) {
    return json.hasNonNull(field);
  }

  public BadInputException error(String problem) {
    return new BadInputException(location + problem);
  }

  public void check(boolean holds, String problem) {
    if (!holds) {
      throw error(problem);
    }
  }

  public String id(String field) {
    return id(required(field), "'" + field + "'");
  }

  public List<String> ids(String field) {
    List<String> ids = new ArrayList<>();
    list(field).forEach(item -> ids.add(id(item, "each entry of '" + field + "'")));
    return ids;
  }

  /** A number from 0 to {@link #LARGEST}. */
  public double number(String field) {
    return number(required(field), "'" + field + "'");
  }

  /** One number for each state; a single number holds for all. */
  public double[] byState(String field, int states) {
    if (required(field).isArray()) {
      return numbers(required(field), "'" + field + "'", states);
    }
    double[] same = new double[states];
    Arrays.fill(same, number(field));
    return same;
  }

  /** A square matrix whose rows are distributions. */
  public double[][] transitions(String field, int states) {
    JsonNode rows = list(field);
    check(
        rows.size() == states,
        "'%s' needs %d rows, one for each state; found %d".formatted(field, states, rows.size()));
    double[][] matrix = new double[states][];
    for (int row = 0; row < states; row++) {
      String name = "row " + (row + 1) + " of '" + field + "'";
      matrix[row] = distribution(numbers(rows.get(row), name, states), name);
    }
    return matrix;
  }

  /** The chances, made to sum to exactly 1 if only rounding is in the way. */
  public double[] distribution(double[] chances, String name) {
    double total = Arrays.stream(chances).sum();
    check(
        Math.abs(total - 1) <= ROUNDING,
        String.format(Locale.ROOT, "%s must sum to 1; found %.4g", name, total));
    return Arrays.stream(chances).map(chance -> chance / total).toArray();
  }

  /** The objects of a list of at most so many. */
  public List<Fields> objects(String field, int most) {
    JsonNode list = list(field);
    check(
        list.size() <= most,
        "'%s' has %d entries, but the limit is %d".formatted(field, list.size(), most));
    List<Fields> objects = new ArrayList<>();
    for (JsonNode item : list) {
      Fields entry =
          new Fields(item, location + "entry " + (objects.size() + 1) + " of '" + field + "': ");
      entry.check(item.isObject(), "must be an object, in braces");
      objects.add(entry);
    }
    return objects;
  }

  /**
   * The result of a step that knows nothing of the location, with the location added to its
   * complaint.
   */
  public <T> T placing(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw new BadInputException(location + e.getMessage(), e);
    }
  }

  /** Adds this object's edge, and returns its number. */
  public int addEdge(NetworkBuilder builder, String from, double cost) {
    String id = id("edge");
    String to = id("to");
    return placing(
        () -> {
          builder.edge(id, from, to, cost);
          return builder.edgeCount() - 1;
        });
  }

  /** The node that a field names. */
  public int node(String field, Network network) {
    String id = id(field);
    return new Fields(json, location + "'" + field + "': ").placing(() -> network.requireNode(id));
  }

  private JsonNode required(String field) {
    check(has(field), "'" + field + "' is missing");
    return json.get(field);
  }

  private JsonNode list(String field) {
    check(required(field).isArray(), "'" + field + "' must be a list, in square brackets");
    return json.get(field);
  }

  private String id(JsonNode value, String name) {
    String id = value.asText().strip();
    check(
        (value.isTextual() || value.isIntegralNumber())
            && !id.isEmpty()
            && id.length() <= Limits.MAX_ID_LENGTH,
        name + " must be a text of 1 to " + Limits.MAX_ID_LENGTH + " characters");
    return id;
  }

  private double[] numbers(JsonNode list, String name, int states) {
    check(
        list.isArray() && list.size() == states,
        name + " needs " + states + " numbers, one for each state");
    return IntStream.range(0, states).mapToDouble(k -> number(list.get(k), name)).toArray();
  }

  private double number(JsonNode value, String name) {
    boolean numeric = value.isNumber() || NUMBER.matcher(value.asText().strip()).matches();
    if (!numeric || value.asDouble() < 0 || value.asDouble() > LARGEST) {
      throw error(name + " takes numbers from 0 to 1e12; found " + Limits.quote(value.toString()));
    }
    return value.asDouble();
  }
}
