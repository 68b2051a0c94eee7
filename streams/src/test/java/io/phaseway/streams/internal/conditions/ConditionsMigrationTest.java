package io.phaseway.streams.internal.conditions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConditionsMigrationTest {
  /**
   * The edge long is split, p and q merge, lift is renamed, gone vanishes, and reused is another
   * road.
   */
  private static final Network BEFORE =
      network("long a b 60", "p b m 30", "q m c 30", "lift c d 20", "gone d e 9", "reused e f 9");

  private static final Network AFTER =
      network("one a x 20", "two x b 40", "pq b c 60", "bridge c d 20", "reused y z 9");

  private final List<String> dropped = new ArrayList<>();

  @Test
  void closuresFollowTheRoadAndTheStrictestOfAMergeStands() {
    assertThat(
            move(
                "'type':'closed','edge':'long'",
                "'type':'closed','edge':'p'",
                "'type':'reopened','edge':'q'",
                "'type':'closed','edge':'gone'",
                "'type':'closed','edge':'reused'"))
        .extracting(json -> json.path("type").asText() + " " + json.path("edge").asText())
        .containsExactlyInAnyOrder("closed one", "closed two", "closed pq", "closed gone");
    assertThat(dropped).containsExactly("closed gone", "closed reused");
  }

  @Test
  void aScenarioLosesOnlyItsMissingEdges() {
    assertThat(
            move("'type':'scenarios','id':'flood','scenarios':[{'probability':1,'closed':['long','p','q','reused']}]")
                .get(0)
                .at("/scenarios/0/closed"))
        .hasToString("[\"one\",\"two\",\"pq\"]");
    assertThat(dropped).containsExactly("scenarios reused");
  }

  @Test
  void aSiteFollowsOnlyWholeEdges() {
    String site =
        "'type':'site','node':'%s','step_s':60,'states':['s'],'edges':[{'edge':'%s','time_s':[5]}]";
    assertThat(move(site.formatted("c", "lift"), site.formatted("a", "long")))
        .singleElement()
        .matches(json -> json.at("/edges/0/edge").asText().equals("bridge"));
    assertThat(dropped).containsExactly("site a");
  }

  /** Each message is a second newer than the one before. */
  private List<JsonNode> move(String... messages) {
    NoticeParser parser = new NoticeParser(BEFORE, null);
    Map<String, byte[]> standing = new TreeMap<>();
    for (String fields : messages) {
      String json = "{" + fields + ",'at':'2026-03-02T07:00:0" + standing.size() + "Z'}";
      Entry entry = parser.accept(Topologies.utf8(json.replace('\'', '"')), Long.MAX_VALUE / 2);
      standing.put(parser.subject(parser.notice(entry)), entry.encode());
    }
    return new ConditionsMigration(
            new MapChange(BEFORE, AFTER), (kind, id) -> dropped.add(kind + " " + id))
        .move(standing).values().stream()
            .map(value -> Entry.decode(value).message().json())
            .toList();
  }

  private static Network network(String... edges) {
    NetworkBuilder builder = new NetworkBuilder();
    Stream.of(edges)
        .map(edge -> edge.split(" ", -1))
        .forEach(edge -> builder.edge(edge[0], edge[1], edge[2], Double.parseDouble(edge[3])));
    return builder.build();
  }
}
