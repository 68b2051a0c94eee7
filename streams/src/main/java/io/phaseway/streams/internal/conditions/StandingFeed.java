package io.phaseway.streams.internal.conditions;

import io.phaseway.solver.internal.conditions.ConditionsTable;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.live.Live;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Follows the standing conditions, and hands the service a new state when one comes or expires. */
public final class StandingFeed implements Follower.Reader {
  private final Live live;
  private final NoticeParser parser;
  private final ConditionsTable ledger;
  private long newestMs;

  public StandingFeed(Live live, Settings settings) {
    this.live = live;
    parser = new NoticeParser(live.network(), null);
    ledger = new ConditionsTable(settings.get(Setting.BLOCK_EXPIRY));
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    Notice notice = parser.notice(Entry.decode(record.value()));
    newestMs = Math.max(newestMs, notice.atMs());
    ledger.put(notice);
  }

  @Override
  public void settle(boolean caughtUp) {
    if (caughtUp) {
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
