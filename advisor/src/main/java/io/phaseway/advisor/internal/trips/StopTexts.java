package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.util.RawValue;
import io.phaseway.solver.internal.guide.StopAdvice;
import java.util.ArrayList;
import java.util.List;

/** The JSON of one tour's stops in its last advice, since most events change only the next stop. */
final class StopTexts {
  private List<StopAdvice> stops = List.of();
  private List<RawValue> texts = List.of();

  List<RawValue> of(List<StopAdvice> newer, ObjectWriter writer) throws JsonProcessingException {
    List<RawValue> written = new ArrayList<>(newer.size());
    for (StopAdvice stop : newer) {
      int k = written.size();
      written.add(
          k < stops.size() && stop.equals(stops.get(k))
              ? texts.get(k)
              : new RawValue(new SerializedString(writer.writeValueAsString(stop))));
    }
    stops = newer;
    texts = written;
    return written;
  }
}
