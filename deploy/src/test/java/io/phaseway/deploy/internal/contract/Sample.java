package io.phaseway.deploy.internal.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Base64;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A Kafka record as a line of a fixture. Bytes are written as text where they are, else in Base64.
 */
record Sample(JsonNode line) {
  static Sample of(ConsumerRecord<byte[], byte[]> record) {
    ObjectNode line = new ObjectMapper().createObjectNode().put("partition", record.partition());
    put(line, "key", record.key());
    put(line, "value", record.value());
    record
        .headers()
        .forEach(header -> line.withObject("/headers").put(header.key(), header.value()));
    return new Sample(line);
  }

  String key() {
    return line.path("key").asText();
  }

  /** The value of a record that is JSON. */
  JsonNode json() {
    return TestService.json(line.path("value").asText());
  }

  Sample withValue(String value) {
    return new Sample(line.<ObjectNode>deepCopy().put("value", value));
  }

  ProducerRecord<byte[], byte[]> to(String topic) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic, line.path("partition").asInt(), bytes("key"), bytes("value"));
    line.path("headers")
        .forEachEntry(
            (name, value) ->
                record.headers().add(name, Base64.getDecoder().decode(value.asText())));
    return record;
  }

  private static void put(ObjectNode line, String field, byte[] bytes) {
    if (bytes != null && Topologies.text(bytes).matches("\\p{Print}+")) {
      line.put(field, Topologies.text(bytes));
    } else if (bytes != null) {
      line.put(field + "_base64", bytes);
    }
  }

  private byte[] bytes(String field) {
    JsonNode base64 = line.get(field + "_base64");
    return line.has(field)
        ? Topologies.utf8(line.get(field).asText())
        : base64 == null ? null : Base64.getDecoder().decode(base64.asText());
  }
}
