package io.phaseway.network.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class IsoTimesTest {
  @Test
  void aTimeIsWrittenAsTheJdkWritesIt() {
    long year10000Ms = Instant.parse("+10000-01-01T00:00:00Z").toEpochMilli();
    LongStream.concat(
            LongStream.of(0, year10000Ms),
            new SplittableRandom(1).longs(2000, -1_000_000_000_000L, year10000Ms))
        .flatMap(atMs -> LongStream.of(atMs - 1, atMs, atMs / 100 * 100, atMs / 60_000 * 60_000))
        .forEach(
            atMs ->
                assertThat(IsoTimes.text(atMs)).isEqualTo(Instant.ofEpochMilli(atMs).toString()));
  }
}
