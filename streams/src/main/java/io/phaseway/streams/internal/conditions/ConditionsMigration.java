package io.phaseway.streams.internal.conditions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.intake.JsonMessage;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;

/**
 * Moves the standing conditions to a changed network, by rewriting the ids in their messages. What
 * is said of an edge is said of every edge that shares some of its road. A site follows only if its
 * junction and its edges are whole.
 */
public final class ConditionsMigration {
  /** Where edges have merged, the condition that closes for longest stands. */
  private static final Comparator<Entry> STRICTEST =
      Comparator.comparing(ConditionsMigration::closes)
          .thenComparing(Entry::untilMs)
          .thenComparing(Entry::atMs);

  private final MapChange change;
  private final Network oldIds;
  private final NoticeParser parser;
  private final BiConsumer<String, String> dropped;
  private final Map<String, Entry> moved = new TreeMap<>();

  ConditionsMigration(MapChange change, BiConsumer<String, String> dropped) {
    this.change = change;
    this.dropped = dropped;
    oldIds = change.underOldIds();
    parser = new NoticeParser(change.after(), null);
  }

  /** Tells {@code dropped} the type and the old id of each condition that could not follow. */
  public static void run(MapChange change, TopicEdits edits, BiConsumer<String, String> dropped) {
    String topic = edits.cluster().name(Topic.STANDING);
    Map<String, byte[]> standing = edits.table(topic);
    Map<String, byte[]> after = new ConditionsMigration(change, dropped).move(standing);
    edits.replace(topic, null, standing, after);
    edits.replace(
        edits.cluster().changelog(Role.ADVISOR, ConditionsProcessor.STORE), 0, standing, after);
  }

  Map<String, byte[]> move(Map<String, byte[]> standing) {
    standing.forEach(
        (subject, value) -> {
          Entry entry = Entry.decode(value);
          JsonMessage message = entry.message();
          switch (NoticeParser.type(message)) {
            case "scenarios" -> scenarios(entry);
            case "site", "site_state", "site_removed" -> site(entry);
            default -> edge(subject, entry, message.id("edge"));
          }
        });
    Map<String, byte[]> values = new TreeMap<>();
    moved.forEach((subject, entry) -> values.put(subject, entry.encode()));
    return values;
  }

  private void edge(String subject, Entry entry, String id) {
    List<String> successors = successors(id);
    successors.forEach(edge -> keep(entry, json(entry).put("edge", edge)));
    if (successors.isEmpty() && closes(entry)) {
      dropped.accept(NoticeParser.type(entry.message()), id);
    }
    int old = change.before().edgeIndex(id);
    if (old >= 0 && change.vanished(old)) {
      // It means nothing now, and holds again if the road comes back.
      moved.put(subject, entry);
    }
  }

  private void scenarios(Entry entry) {
    ObjectNode json = json(entry);
    Set<String> gone = new TreeSet<>();
    for (JsonNode scenario : json.path("scenarios")) {
      Set<String> closed = new LinkedHashSet<>();
      for (String id : new Fields(scenario, "").ids("closed")) {
        closed.addAll(successors(id));
        if (successors(id).isEmpty()) {
          gone.add(id);
        }
      }
      closed.forEach(((ObjectNode) scenario).putArray("closed")::add);
    }
    gone.forEach(id -> dropped.accept("scenarios", id));
    keep(entry, json);
  }

  private void site(Entry entry) {
    String id = entry.message().id("node");
    int node = oldIds.nodeIndex(id);
    ObjectNode json = json(entry).put("node", node < 0 ? null : oldIds.nodeId(node));
    for (JsonNode each : json.path("edges")) {
      int edge = oldIds.edgeIndex(new Fields(each, "").id("edge"));
      ((ObjectNode) each).put("edge", edge < 0 ? null : oldIds.edgeId(edge));
    }
    if (!keep(entry, json) && NoticeParser.type(entry.message()).equals("site")) {
      dropped.accept("site", id);
    }
  }

  /** Says whether the rewritten message holds on the new network. */
  private boolean keep(Entry entry, ObjectNode json) {
    Entry rewritten = entry.with(Topologies.utf8(json.toString()));
    try {
      moved.merge(
          parser.subject(parser.notice(rewritten)), rewritten, BinaryOperator.maxBy(STRICTEST));
      return true;
    } catch (Rejection rejection) {
      if (json.has("scenarios")) {
        dropped.accept("scenarios", json.path("id").asText());
      }
      return false;
    }
  }

  private List<String> successors(String id) {
    int edge = change.before().edgeIndex(id);
    return edge < 0
        ? List.of()
        : change.successors(edge).stream()
            .map(piece -> change.after().edgeId(piece.newEdge()))
            .toList();
  }

  private static boolean closes(Entry entry) {
    return Set.of("closed", NoticeParser.BLOCKED).contains(NoticeParser.type(entry.message()));
  }

  private static ObjectNode json(Entry entry) {
    return (ObjectNode) entry.message().json();
  }
}
