package io.phaseway.streams.internal.kafka;

import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A Kafka cluster as the service reaches it. Every client is made here, so all share its TLS and
 * SASL settings.
 */
public final class Cluster {
  private static final int REACH_TIMEOUT_MS = 10_000;

  private final String address;
  private final String prefix;
  private final Map<String, String> given;
  private final List<String> notes;

  public Cluster(String address, Settings settings) {
    this.address = address;
    this.prefix = settings.get(Setting.TOPIC_PREFIX);
    ClientProperties properties = ClientProperties.of(settings.kafkaProperties());
    given = properties.usable();
    notes = properties.notes();
  }

  /** A line for each of the operator's properties that is not used. */
  public List<String> notes() {
    return notes;
  }

  /** The topic that holds a role's store. */
  public String changelog(Role role, String store) {
    return id(role.label() + "-" + store + "-changelog");
  }

  public String address() {
    return address;
  }

  public String name(Topic topic) {
    return topic.named(prefix);
  }

  /** The name of a group or transactional producer of this service. */
  public String id(String name) {
    return prefix + name;
  }

  /** The number of brokers. A cluster that cannot be reached or refuses us is bad input. */
  public int reach() {
    Admin admin = null;
    try {
      admin = admin();
      return await(
              admin
                  .describeCluster(new DescribeClusterOptions().timeoutMs(REACH_TIMEOUT_MS))
                  .nodes())
          .size();
    } catch (TimeoutException e) {
      throw new BadInputException(
          "cannot reach Kafka at "
              + address
              + ": no answer in "
              + REACH_TIMEOUT_MS / 1000
              + " s; check the address, and the TLS and SASL settings",
          e);
    } catch (AuthenticationException e) {
      throw new BadInputException(
          "Kafka at " + address + " refused the connection: " + cause(e), e);
    } catch (KafkaException e) {
      // Kafka's complaints about a login configuration quote parts of it, so they are not chained.
      boolean quotesLogin =
          given.containsKey("sasl.jaas.config") && root(e) instanceof IllegalArgumentException;
      throw new BadInputException(
          "cannot connect to Kafka at "
              + address
              + ": "
              + (quotesLogin ? "sasl.jaas.config is malformed" : cause(e)));
    } finally {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
    }
  }

  /** Ends what a crash left open, which would hold back every reader until it timed out. */
  public void abortOpenTransactions() {
    try (Admin admin = admin()) {
      awaitCoordinator(admin);
      List<String> open =
          await(admin.listTransactions().all()).stream()
              .filter(each -> each.state() == TransactionState.ONGOING)
              .map(TransactionListing::transactionalId)
              .filter(id -> id.startsWith(prefix))
              .toList();
      if (!open.isEmpty()) {
        await(admin.fenceProducers(open).all());
      }
    }
  }

  /**
   * A broker that has just started lists no transactions until it is elected their coordinator,
   * whereas a question about one waits for that.
   */
  private void awaitCoordinator(Admin admin) {
    try {
      await(admin.describeTransactions(List.of(id("none"))).all());
    } catch (TransactionalIdNotFoundException expected) {
      // The coordinator has answered.
    }
  }

  public Admin admin() {
    return Admin.create(properties(Map.of()));
  }

  /** An idempotent producer that batches; {@code more} adds to its properties. */
  public KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> properties =
        properties(
            Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG,
                64 << 10,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4"));
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.putAll(more);
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A producer for long transactions. It cuts short any other of this service with that name. */
  public KafkaProducer<byte[], byte[]> transactions(String name) {
    KafkaProducer<byte[], byte[]> producer =
        producer(
            Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                id(name),
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                300_000));
    try {
      producer.initTransactions();
      return producer;
    } catch (KafkaException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
  }

  /** A consumer of committed records, in no group. */
  public KafkaConsumer<byte[], byte[]> consumer() {
    Map<String, Object> properties =
        properties(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000));
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** {@code defaults}, then what the operator gave, then the address. */
  Map<String, Object> properties(Map<String, Object> defaults) {
    Map<String, Object> properties = new HashMap<>(defaults);
    properties.put(CommonClientConfigs.RETRY_BACKOFF_MS_CONFIG, 20);
    properties.putAll(given);
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
    return properties;
  }

  /** The result of a call to Kafka, or the exception that it ended in. */
  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    }
  }

  /** The innermost cause of a failure, on one line. */
  public static String cause(Throwable failure) {
    Throwable root = root(failure);
    String message = root.getMessage();
    return (message == null || message.isBlank() ? root.getClass().getSimpleName() : message)
        .replaceAll("\\s+", " ");
  }

  private static Throwable root(Throwable failure) {
    return failure.getCause() == null ? failure : root(failure.getCause());
  }
}
