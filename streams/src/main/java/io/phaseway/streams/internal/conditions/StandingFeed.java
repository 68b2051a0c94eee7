package io.phaseway.streams.internal.conditions;

import io.phaseway.solver.internal.conditions.ConditionsTable;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.LoggerFactory;

/** Follows the standing conditions, and hands the service a new state when one comes or expires. */
public final class StandingFeed implements Follower.Reader {
  private final Live live;
  private final NoticeParser parser;
  private final ConditionsTable ledger;
  private final Map<String, Long> appliedMs = new HashMap<>();
  private final Map<String, Entry> waiting = new LinkedHashMap<>();
  private long newestMs;

  public StandingFeed(Live live, Settings settings) {
    this.live = live;
    parser = new NoticeParser(live.network(), null);
    ledger = new ConditionsTable(settings.get(Setting.BLOCK_EXPIRY));
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    String subject = Topologies.text(record.key());
    if (record.value() == null) {
      waiting.remove(subject);
      appliedMs.remove(subject);
      return;
    }
    Entry entry = Entry.decode(record.value());
    // Once the topic has gained partitions, a subject's records no longer come in order.
    if (entry.atMs() >= appliedMs.getOrDefault(subject, Long.MIN_VALUE)) {
      appliedMs.put(subject, entry.atMs());
      waiting.put(subject, entry);
    }
  }

  private void apply(Entry entry) {
    try {
      ledger.put(parser.notice(entry));
      newestMs = Math.max(newestMs, entry.atMs());
    } catch (Rejection e) {
      LoggerFactory.getLogger(StandingFeed.class)
          .debug("A condition is not on this network: {}", e.detail());
    }
  }

  @Override
  public void settle(boolean caughtUp) {
    if (caughtUp) {
      waiting.values().forEach(this::apply);
      waiting.clear();
      live.conditions(ledger.at(nowMs()));
    }
  }

  /** Old conditions that come before any telemetry belong to a replay, and have not expired. */
  private long nowMs() {
    long wallMs = System.currentTimeMillis();
    long fleetMs = live.clock().nowMs(wallMs);
    if (fleetMs != FleetClock.UNSET) {
      return fleetMs;
    }
    return FleetClock.present(newestMs, wallMs) ? wallMs : newestMs;
  }
}
