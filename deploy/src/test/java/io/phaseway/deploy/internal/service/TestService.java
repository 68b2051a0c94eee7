package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.deploy.internal.operating.Tail;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.HistoryFiles;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/**
 * A running service, with the clients that its users would have: a producer, consumers and HTTP.
 */
public final class TestService implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Service service;
  private final Cluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private final List<JsonNode> advice = Collections.synchronizedList(new ArrayList<>());
  private final List<JsonNode> rejected = Collections.synchronizedList(new ArrayList<>());
  private final List<Follower> readers;

  /** Returns when the service is ready. See {@link SharedBroker#settings}. */
  public TestService(Network network, Settings settings, List<Traversal> history) {
    this(
        network,
        settings,
        HistoryFiles.of(
            TraversalFile.of(
                history.stream().sorted(Comparator.comparingLong(Traversal::exitedMs)).toList())));
  }

  public TestService(Network network, Settings settings, HistoryFiles history) {
    service = Service.open(network, settings);
    service.start(history);
    cluster = service.pipeline().cluster();
    producer = cluster.producer(Map.of());
    readers =
        List.of(
            new Follower(
                cluster, Topic.ADVICE, record -> advice.add(json(Topologies.text(record.value())))),
            new Follower(
                cluster,
                Topic.REJECTED,
                record -> rejected.add(json(Topologies.text(record.value())))));
  }

  /** Every role, on the shared broker, with no history. */
  public TestService(Network network) {
    this(network, SharedBroker.settings(), List.of());
  }

  /** A network from lines of {@code EDGE FROM TO SECONDS}. */
  public static Network network(String lines) {
    return TestTown.network(lines);
  }

  /** Waits long enough for a loaded machine. */
  public static ConditionFactory eventually() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(90))
        .pollInterval(Duration.ofMillis(30))
        .pollInSameThread();
  }

  public static JsonNode json(String text) {
    return Telemetry.json(text);
  }

  public Pipeline pipeline() {
    return service.pipeline();
  }

  public URI address() {
    return service.address();
  }

  /** Publishes telemetry, keyed by vehicle, and returns when Kafka has it. */
  public void send(JsonNode... events) {
    send(List.of(events));
  }

  public void send(List<? extends JsonNode> events) {
    events.stream()
        .map(
            event ->
                producer.send(
                    record(
                        Topic.TELEMETRY,
                        null,
                        event.path("vehicle").asText(),
                        Topologies.utf8(event.toString()))))
        .toList()
        .forEach(Cluster::await);
  }

  /** Publishes any bytes; the partition, the key and the value may each be null. */
  public RecordMetadata sendRaw(Topic topic, Integer partition, String key, byte[] value) {
    Future<RecordMetadata> sent = producer.send(record(topic, partition, key, value));
    producer.flush();
    return Cluster.await(sent);
  }

  /** The committed advice so far, in order. */
  public List<JsonNode> advice() {
    return List.copyOf(advice);
  }

  public List<JsonNode> advice(String vehicle) {
    return advice().stream().filter(each -> each.path("vehicle").asText().equals(vehicle)).toList();
  }

  /** Waits until the vehicle's latest advice is as wanted, and gives it. */
  public JsonNode awaitAdvice(String vehicle, Predicate<JsonNode> wanted) {
    return eventually()
        .until(
            () -> advice(vehicle).stream().reduce((earlier, later) -> later),
            last -> last.filter(wanted).isPresent())
        .orElseThrow();
  }

  /** The committed records of a topic that holds JSON. */
  public List<JsonNode> read(Topic topic) {
    return Tail.read(cluster.address(), Pattern.quote(cluster.name(topic))).stream()
        .map(record -> json(Topologies.text(record.value())))
        .toList();
  }

  public List<JsonNode> rejected() {
    return List.copyOf(rejected);
  }

  /**
   * Waits until all telemetry sent is answered and learned, and the model and policies reflect it.
   */
  public JsonNode settle() {
    AtomicLong quietSinceMs = new AtomicLong(System.currentTimeMillis());
    return eventually()
        .until(
            () -> get("/status"),
            status -> {
              boolean quiet =
                  status.path("lag").valueStream().allMatch(lag -> lag.asLong() == 0)
                      && status.path("advice").asLong() <= advice.size()
                      && status.at("/events/rejected").asLong() <= rejected.size();
              if (!quiet) {
                quietSinceMs.set(System.currentTimeMillis());
              }
              return pipeline().lagMeasuredMs() > quietSinceMs.get() + 400;
            });
  }

  /** The JSON of a route that must answer 200. */
  public JsonNode get(String path) {
    List<String> token =
        pipeline()
            .settings()
            .find(Setting.TOKEN)
            .map(secret -> List.of("Authorization", "Bearer " + secret))
            .orElse(List.of());
    HttpResponse<String> response = request("GET", path, null, token.toArray(String[]::new));
    assertThat(response.statusCode()).as("%s gave %s", path, response.body()).isEqualTo(200);
    return json(response.body());
  }

  /** Any request; the body may be null, and headers are names and values in turn. */
  public HttpResponse<String> request(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address() + path))
            .timeout(Duration.ofSeconds(60))
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(body));
    return HTTP.sendAsync(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }

  @Override
  public void close() {
    readers.forEach(Follower::close);
    producer.close(Duration.ZERO);
    service.close();
  }

  private ProducerRecord<byte[], byte[]> record(
      Topic topic, Integer partition, String key, byte[] value) {
    return new ProducerRecord<>(
        cluster.name(topic), partition, key == null ? null : Topologies.utf8(key), value);
  }
}
