package io.phaseway.streams.internal.conditions;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.phaseway.solver.internal.conditions.ActiveConditions;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.conditions.StateCounts;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.problem.Fields;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.kafka.InputPositions;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.TaskCounters;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One advisor task's dealings with conditions. The task of partition 0 alone decides which notice
 * on a subject is the newest, and publishes that; the others hand theirs to it.
 */
public final class ConditionsProcessor {
  public static final String STORE = "standing";

  /** Traversals are remembered this far back, for conditions that were still on their way. */
  private static final int RECENT = 1 << 14;

  private final ProcessorContext<byte[], byte[]> context;
  private final Live live;
  private final TaskCounters tally;
  private final NoticeParser parser;
  private final InputPositions positions;
  private final String conditionsTopic;
  private final String noticesTopic;
  private final KeyValueStore<Bytes, byte[]> store;
  private final int[] recentEdges = new int[RECENT];
  private final long[] recentMs = new long[RECENT];
  private long traversals;
  private Map<Integer, Long> awaitedMs = Map.of();

  public ConditionsProcessor(
      ProcessorContext<byte[], byte[]> context,
      Live live,
      Settings settings,
      Function<Topic, String> names,
      TaskCounters tally) {
    this.context = context;
    this.live = live;
    this.tally = tally;
    parser = new NoticeParser(live.network(), settings.find(Setting.TIMEZONE).orElse(null));
    conditionsTopic = names.apply(Topic.CONDITIONS);
    noticesTopic = names.apply(Topic.NOTICES);
    store = context.getStateStore(STORE);
    positions = new InputPositions(context);
  }

  /** Whether records of this topic are for {@link #take}. */
  public boolean reads(String topic) {
    return topic.equals(noticesTopic);
  }

  /** Takes a record of the notices topic. */
  public void take(byte[] value, RecordMetadata index) {
    ForwardedNotice notice = ForwardedNotice.decode(value);
    if (index.partition() != 0) {
      // Release 0.1.0 left the partition to the key's hash.
      Topologies.send(context, Topic.NOTICES, new byte[1], value);
    } else if (notice.read()) {
      Entry entry = Entry.decode(notice.body());
      orReject(notice.partition(), notice.offset(), entry.json(), () -> keep(entry));
    } else if (positions.advance(conditionsTopic, notice.partition(), notice.offset())) {
      orReject(
          notice.partition(),
          notice.offset(),
          notice.body(),
          () -> keep(parser.accept(notice.body(), context.currentSystemTimeMs())));
    }
  }

  /** Tells the fleet of a block, and of a traversal that clears one or bears on a scenario. */
  public void witness(Event event) {
    if (event instanceof Event.Traversal traversal) {
      int index = (int) (traversals++ % RECENT);
      recentEdges[index] = traversal.edge();
      recentMs[index] = traversal.enteredMs();
      tellIfAwaited(index);
    } else if (event instanceof Event.Blocked blocked) {
      tell(NoticeParser.BLOCKED, blocked.edge(), blocked.atMs());
    }
  }

  /** Takes up new conditions, and tells of the recent traversals that they ask about. */
  public void tick() {
    if (live.conditions() instanceof ActiveConditions standing
        && !standing.awaitedMs().equals(awaitedMs)) {
      awaitedMs = standing.awaitedMs();
      for (int index = 0; index < Math.min(RECENT, traversals); index++) {
        tellIfAwaited(index);
      }
    }
  }

  private void tellIfAwaited(int index) {
    if (!awaitedMs.isEmpty()
        && recentMs[index] >= awaitedMs.getOrDefault(recentEdges[index], Long.MAX_VALUE)) {
      tell(NoticeParser.PASSED, recentEdges[index], recentMs[index]);
      recentMs[index] = Long.MIN_VALUE;
    }
  }

  private void tell(String type, int edge, long atMs) {
    String json =
        JsonNodeFactory.instance
            .objectNode()
            .put("type", type)
            .put("edge", live.network().edgeId(edge))
            .toString();
    Entry entry =
        new Entry(atMs, Notice.AT_ONCE, Notice.FOR_GOOD, Topologies.utf8(json), StateCounts.NONE);
    Topologies.send(
        context,
        Topic.NOTICES,
        new byte[1],
        new ForwardedNotice(true, -1, -1, entry.encode()).encode());
  }

  private void orReject(int partition, long offset, byte @Nullable [] original, Runnable step) {
    try {
      step.run();
    } catch (Rejection rejection) {
      Topologies.send(
          context,
          Topic.REJECTED,
          null,
          rejection.toJson(conditionsTopic, partition, offset, original));
      tally.reject(rejection.reason());
    }
  }

  private void keep(Entry entry) {
    Notice notice = parser.notice(entry);
    keepIfNewest(entry, notice);
    if (notice instanceof Notice.Closure closure
        && !closure.closed()
        && closure.fromMs() == Notice.AT_ONCE) {
      // Under a subject of its own too, or a later closure would bring back the planned ones it
      // ended.
      Entry planned = entry.from(Notice.ALL_BEGUN);
      keepIfNewest(planned, parser.notice(planned));
    }
    tally.add(Count.CONDITIONS, notice instanceof Notice.Sighting ? 0 : 1);
  }

  /** Of two notices with the same time, the later to arrive stands. */
  private void keepIfNewest(Entry entry, Notice notice) {
    String subject = parser.subject(notice);
    Entry last = stored(subject);
    if (last == null || entry.atMs() >= last.atMs()) {
      byte[] value =
          (notice instanceof Notice.SiteState state ? counted(entry, state, last) : entry).encode();
      store.put(Bytes.wrap(Topologies.utf8(subject)), value);
      Topologies.send(context, Topic.STANDING, Topologies.utf8(subject), value);
    }
  }

  /** A state may come before its site does, and is then taken on trust. */
  private Entry counted(Entry entry, Notice.SiteState state, @Nullable Entry last) {
    Entry site = stored(parser.site(state.node()));
    if (site != null && site.atMs() <= entry.atMs() && site.message().has("states")) {
      List<String> states = new Fields(site.message().json(), "").ids("states");
      if (!states.contains(state.state())) {
        throw entry
            .message()
            .bad(
                Reason.BAD_FIELD,
                "state",
                "is none of the site's states, " + String.join(", ", states));
      }
    }
    return last == null
        ? entry
        : entry.with(
            last.counts()
                .after(
                    last.message().id("state"),
                    (entry.atMs() - last.atMs()) / 1000.0,
                    state.state()));
  }

  private @Nullable Entry stored(String subject) {
    byte[] value = store.get(Bytes.wrap(Topologies.utf8(subject)));
    return value == null ? null : Entry.decode(value);
  }
}
