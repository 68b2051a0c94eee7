package io.phaseway.fitting.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.text.NewerFormatException;
import org.junit.jupiter.api.Test;

class ByteReaderTest {
  @Test
  void everyVersionUpToTheNewestIsReadAndNamed() {
    for (int version = 1; version <= 3; version++) {
      ByteReader in = new ByteReader(new ByteWriter(version).text("a").toBytes(), 3, "a value");
      assertThat(in.version() + in.text()).isEqualTo(version + "a");
    }
  }

  @Test
  void aNewerVersionIsNotBadInputButVersionZeroIs() {
    assertThatThrownBy(() -> new ByteReader(new ByteWriter(200).toBytes(), 3, "a value"))
        .isInstanceOf(NewerFormatException.class)
        .hasMessageStartingWith("a value has format version 200, from a newer Phaseway");
    assertThatThrownBy(() -> new ByteReader(new byte[1], 3, "a value"))
        .isInstanceOf(BadInputException.class);
  }
}
