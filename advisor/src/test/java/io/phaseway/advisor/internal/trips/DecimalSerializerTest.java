package io.phaseway.advisor.internal.trips;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalSerializerTest {
  private final ObjectMapper json =
      new ObjectMapper()
          .registerModule(new SimpleModule().addSerializer(Double.class, new DecimalSerializer()));

  @Test
  void everyNumberIsReadBackAsItWas() throws IOException {
    assertThat(json.writeValueAsString(List.of(0.0, 1.0, 0.0001, -51.197188, 9999999.9999999)))
        .isEqualTo("[0.0,1.0,0.0001,-51.197188,9999999.9999999]");
    Random random = new Random(1);
    for (int k = 0; k < 5000; k++) {
      double scale = Math.pow(10, random.nextInt(12));
      double value =
          Math.round(random.nextGaussian() * Math.pow(10, random.nextInt(-4, 9)) * scale) / scale;
      assertThat(json.readValue(json.writeValueAsBytes(value), Double.class)).isEqualTo(value);
    }
  }
}
