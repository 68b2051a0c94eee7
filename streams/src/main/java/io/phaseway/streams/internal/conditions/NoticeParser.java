package io.phaseway.streams.internal.conditions;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.conditions.StateCounts;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.solver.internal.problem.Scenarios;
import io.phaseway.solver.internal.waiting.Chain;
import io.phaseway.streams.internal.intake.JsonMessage;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.intake.TelemetryParser;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads conditions, and checks them against the network. Whatever is wrong is a rejection. */
public final class NoticeParser {
  static final String BLOCKED = "blocked";
  static final String PASSED = "passed";

  private static final int MOST_SITE_EDGES = 32;
  private static final double LONGEST_S = 86_400;

  private final Network network;
  private final @Nullable ZoneId zone;

  /** Times with no offset are read in {@code zone}, and refused if there is none. */
  public NoticeParser(Network network, @Nullable ZoneId zone) {
    this.network = network;
    this.zone = zone;
  }

  /** Checks a user's message, and gives the key of what it is about. */
  public String subject(byte[] value, long wallMs) {
    return subject(notice(accept(value, wallMs)));
  }

  /** A user's message with its times read; {@link #notice} checks the rest. */
  Entry accept(byte @Nullable [] value, long wallMs) {
    JsonMessage message =
        JsonMessage.parse(value, zone).inRepeatedHour(RepeatedHour.nearest(wallMs));
    String type = type(message);
    if (!Set.of("closed", "reopened", "scenarios", "site", "site_state", "site_removed")
        .contains(type)) {
      throw message.bad(
          Reason.UNKNOWN_TYPE,
          "type",
          "is none of closed, reopened, scenarios, site, site_state and site_removed");
    }
    long atMs = message.time("at");
    TelemetryParser.requirePast(message, "at", atMs, wallMs);
    long untilMs =
        type.equals("closed") && message.has("until") ? message.time("until") : Notice.FOR_GOOD;
    boolean closure = type.equals("closed") || type.equals("reopened");
    long fromMs = closure && message.has("from") ? message.time("from") : Notice.AT_ONCE;
    if (untilMs < Math.max(atMs, fromMs)) {
      throw message.bad(
          Reason.BAD_DURATION, "until", "is before " + (untilMs < atMs ? "at" : "from"));
    }
    return new Entry(atMs, fromMs, untilMs, requireNonNull(value), StateCounts.NONE);
  }

  Notice notice(Entry entry) {
    JsonMessage message = entry.message();
    long atMs = entry.atMs();
    String type = type(message);
    try {
      return switch (type) {
        case "closed", "reopened" ->
            new Notice.Closure(
                message.edge("edge", network),
                type.equals("closed"),
                atMs,
                entry.fromMs(),
                entry.untilMs());
        case BLOCKED, PASSED ->
            new Notice.Sighting(message.edge("edge", network), type.equals(BLOCKED), atMs);
        case "scenarios" -> new Notice.ScenarioSet(message.id("id"), atMs, scenarios(message));
        case "site" -> layout(message, atMs);
        case "site_state" ->
            new Notice.SiteState(
                message.node("node", network), message.id("state"), atMs, entry.counts());
        case "site_removed" -> new Notice.SiteRemoved(message.node("node", network), atMs);
        default -> throw message.bad(Reason.UNKNOWN_TYPE, "type", "is from a later release");
      };
    } catch (BadInputException e) {
      String detail = String.valueOf(e.getMessage());
      throw new Rejection(
          detail.endsWith("' is missing") ? Reason.MISSING_FIELD : Reason.BAD_FIELD, detail);
    }
  }

  /** Of all notices with one subject, the newest stands. */
  String subject(Notice notice) {
    if (notice instanceof Notice.Closure closure) {
      String kind = closure.fromMs() == Notice.AT_ONCE ? "edge/" : "from/" + closure.fromMs() + "/";
      return kind + network.edgeId(closure.edge());
    } else if (notice instanceof Notice.Sighting sighting) {
      return "sighting/" + network.edgeId(sighting.edge());
    } else if (notice instanceof Notice.ScenarioSet set) {
      return "scenarios/" + set.id();
    } else if (notice instanceof Notice.SiteState state) {
      return "state/" + network.nodeId(state.node());
    }
    return site(
        notice instanceof Notice.SiteLayout layout
            ? layout.node()
            : ((Notice.SiteRemoved) notice).node());
  }

  String site(int node) {
    return "site/" + network.nodeId(node);
  }

  static String type(JsonMessage message) {
    return message.id("type").toLowerCase(Locale.ROOT);
  }

  private @Nullable Scenarios scenarios(JsonMessage message) {
    Fields fields = new Fields(message.json(), "");
    List<Fields> entries = fields.objects("scenarios", Scenarios.MOST);
    entries.forEach(entry -> entry.ids("closed").forEach(this::edge));
    return entries.isEmpty() ? null : Scenarios.read(fields, network);
  }

  private Notice layout(JsonMessage message, long atMs) {
    int node = message.node("node", network);
    Fields site = new Fields(message.json(), "");
    double stepS = site.number("step_s");
    site.check(stepS >= 1 && stepS <= LONGEST_S, "'step_s' must be 1 to 86400");
    List<String> states = Chain.stateNames(site, StateCounts.MOST_STATES);
    Map<Integer, double[]> timesS = new TreeMap<>();
    for (Fields entry : site.objects("edges", MOST_SITE_EDGES)) {
      int edge = edge(entry.id("edge"));
      double[] byState = entry.byState("time_s", states.size());
      entry.check(
          network.from(edge) == node,
          "edge " + Limits.quote(network.edgeId(edge)) + " does not leave the site's node");
      entry.check(
          Arrays.stream(byState).allMatch(seconds -> seconds <= LONGEST_S),
          "'time_s' must be 0 to 86400");
      entry.check(timesS.put(edge, byState) == null, "the edge is listed twice");
    }
    site.check(!timesS.isEmpty(), "'edges' is empty; site_removed withdraws a site");
    return new Notice.SiteLayout(
        node,
        atMs,
        stepS,
        states,
        site.has("transitions") ? Chain.read(site, states.size()) : null,
        timesS);
  }

  private int edge(String id) {
    int edge = network.edgeIndex(id);
    if (edge < 0) {
      throw new Rejection(Reason.UNKNOWN_EDGE, Limits.quote(id) + " is not an edge of the network");
    }
    return edge;
  }
}
