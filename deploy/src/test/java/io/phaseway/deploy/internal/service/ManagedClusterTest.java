package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.read.ListAppender;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.deploy.internal.broker.EmbeddedBroker;
import io.phaseway.deploy.internal.broker.Ports;
import io.phaseway.deploy.internal.cli.Main;
import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.config.Sources;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.TopicSetup;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** A broker as a provider runs it: TLS, SASL, the documented permissions and a policy on topics. */
class ManagedClusterTest {
  private static final String PASSWORD = "correct-horse";
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Path keys;

  /** Takes few settings, and segments of 50 MiB or more. Kafka's own topics are exempt. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      topic
          .configs()
          .forEach(
              (name, value) -> {
                boolean allowed =
                    name.equals("segment.bytes")
                        ? Long.parseLong(value) >= 50 << 20
                        : name.matches("cleanup.policy|retention.ms|message.timestamp.type");
                if (!allowed && !topic.topic().startsWith("__")) {
                  throw new PolicyViolationException(name + "=" + value + " is not allowed");
                }
              });
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    keys = folder.resolve("keys.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                PASSWORD,
                "-keystore",
                keys.toString())
            .start();
    assertThat(keytool.waitFor()).isZero();
    int port = Ports.claim("127.0.0.1", 0, "");
    Map<String, String> secure = new HashMap<>(trust());
    secure.put("listeners", "SECURE://127.0.0.1:" + port);
    secure.put("listener.security.protocol.map", "CONTROLLER:PLAINTEXT,SECURE:SASL_SSL");
    secure.put("inter.broker.listener.name", "SECURE");
    secure.put("ssl.keystore.location", keys.toString());
    secure.put("ssl.keystore.password", PASSWORD);
    secure.put("sasl.enabled.mechanisms", "PLAIN");
    secure.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    secure.put(
        "listener.name.secure.plain.sasl.jaas.config",
        MODULE
            + "username=broker password=inner user_broker=inner user_fleet=\""
            + PASSWORD
            + "\";");
    broker =
        EmbeddedBroker.start(
            folder.resolve("data"),
            port,
            Map.of(
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:broker;User:ANONYMOUS",
                "create.topic.policy.class.name",
                Policy.class.getName()),
            secure);
    List<AclBinding> documented = new ArrayList<>();
    BiConsumer<ResourceType, String> allow =
        (type, operations) ->
            Stream.of(operations.split(" "))
                .forEach(
                    operation ->
                        documented.add(
                            new AclBinding(
                                new ResourcePattern(type, "fleet.", PatternType.PREFIXED),
                                new AccessControlEntry(
                                    "User:fleet",
                                    "*",
                                    AclOperation.valueOf(operation),
                                    AclPermissionType.ALLOW))));
    allow.accept(ResourceType.TOPIC, "CREATE READ WRITE DESCRIBE_CONFIGS");
    allow.accept(ResourceType.GROUP, "READ");
    allow.accept(ResourceType.TRANSACTIONAL_ID, "WRITE");
    try (Admin admin = operator()) {
      Cluster.await(admin.createAcls(documented).all());
      TestService.eventually()
          .until(
              () ->
                  Cluster.await(admin.describeAcls(AclBindingFilter.ANY).values()).size()
                      == documented.size());
    }
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void everyClientLogsInOverTlsWithASharedPropertiesFileAndNoSecretIsLogged() throws IOException {
    Map<String, String> properties = login("fleet password=\"" + PASSWORD + "\";");
    properties.putAll(
        Map.of(
            "bootstrap.servers",
            broker.address(),
            "acks",
            "1",
            "consumer.isolation.level",
            "read_uncommitted"));
    Path file =
        Files.write(
            folder.resolve("client.properties"),
            properties.entrySet().stream().map(Object::toString).toList());
    Settings settings =
        own(
                Sources.combine(Map.of(Setting.KAFKA_CONFIG, List.of(file.toString())), Map.of()),
                "fleet.a.")
            .with(Setting.TOKEN, PASSWORD);
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    Appender<ILoggingEvent> console = root.getAppender("stderr");
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    root.detachAppender(console);
    root.addAppender(log);
    Logs.configure(settings.with(Setting.LOG_LEVEL, "debug"));
    Telemetry van = Telemetry.of("van");
    try (TestService service =
        new TestService(TestTown.NETWORK, settings, List.of(van.recorded("a1-a2", -100, 40)))) {
      assertThat(service.pipeline().cluster().address()).isEqualTo(broker.address());
      service.request(
          "POST",
          "/telemetry",
          van.trip(0, "a1", "c3", 300).toString(),
          "Authorization",
          "Bearer " + PASSWORD);
      service.awaitAdvice("van", advice -> advice.path("basis").asText().equals("policy"));
      Path recorded =
          Files.writeString(
              folder.resolve("recorded.jsonl"),
              Telemetry.of("other").traversal("a1-a2", 0, 40).toString());
      assertThat(
              Main.commandLine()
                  .setOut(new PrintWriter(new StringWriter()))
                  .setErr(new PrintWriter(new StringWriter()))
                  .execute(
                      "replay",
                      recorded.toString(),
                      "--kafka-config",
                      file.toString(),
                      "--topic-prefix",
                      "fleet.a."))
          .isZero();
      assertThat(service.settle().toString())
          .contains(
              "\"observations\":2",
              "acks=1 is overridden",
              "have fewer than 3 replicas (fleet.a.telemetry has 1)")
          .doesNotContain(PASSWORD);
    } finally {
      Logs.configure(Settings.defaults());
      root.detachAppender(log);
      root.addAppender(console);
    }
    assertThat(
            log.list.stream()
                .map(
                    event ->
                        event.getFormattedMessage()
                            + ThrowableProxyUtil.asString(event.getThrowableProxy())))
        .anyMatch(line -> line.contains("sasl.jaas.config"))
        .noneMatch(line -> line.contains(PASSWORD));
  }

  @Test
  void aWrongPasswordAMalformedLoginAndAnUntrustedCertificateAreNamed() {
    assertThatThrownBy(
            () ->
                ensure(
                    settings("fleet.b.").withKafkaProperties(login("fleet password=\"wrong\";"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("refused");
    assertThatThrownBy(
            () ->
                ensure(
                    settings("fleet.b.")
                        .withKafkaProperties(login("fleet password " + PASSWORD + " x;"))))
        .hasMessageEndingWith("sasl.jaas.config is malformed")
        .hasNoCause();
    Map<String, String> wary = login("fleet password=\"" + PASSWORD + "\";");
    wary.keySet().removeAll(trust().keySet());
    assertThatThrownBy(() -> ensure(Settings.defaults().withKafkaProperties(wary)))
        .hasMessageContaining("certif");
  }

  @Test
  void onlyARetentionThatDiffersIsAlteredAndAMissingPermissionIsNamed() {
    Settings settings =
        settings("fleet.c.")
            .with(Setting.TOPIC_RETENTION, "3h")
            .with(Setting.REPLICATION_FACTOR, 1);
    ensure(settings);
    assertThat(ensure(settings).warnings()).isEmpty();
    assertThatThrownBy(() -> ensure(settings.with(Setting.TOPIC_RETENTION, "4h")))
        .hasMessage(
            "cannot apply --topic-retention to topic fleet.c.telemetry: the permission ALTER_CONFIGS is missing");
    assertThatThrownBy(() -> ensure(settings("other.")))
        .hasMessage("cannot create topic other.telemetry: the permission CREATE is missing");
  }

  @Test
  void theOperatorsTopicSettingsReachTheCluster() {
    assertThatThrownBy(
            () ->
                ensure(
                    settings("fleet.d.")
                        .withKafkaProperties(Map.of("topic.segment.bytes", "33554432"))))
        .hasMessage("cannot create topic fleet.d.telemetry: segment.bytes=33554432 is not allowed");
    ensure(settings("fleet.d.").withKafkaProperties(Map.of("topic.segment.bytes", "52428800")));
    ConfigResource models = new ConfigResource(ConfigResource.Type.TOPIC, "fleet.d.models");
    try (Admin admin = operator()) {
      assertThat(
              Cluster.await(admin.describeConfigs(List.of(models)).all())
                  .get(models)
                  .get("segment.bytes")
                  .value())
          .isEqualTo("52428800");
    }
  }

  private static TopicSetup.Layout ensure(Settings settings) {
    return TopicSetup.ensure(new Cluster(broker.address(), settings), settings);
  }

  private static Settings settings(String prefix) {
    return own(Settings.defaults().with(Setting.KAFKA, broker.address()), prefix)
        .withKafkaProperties(login("fleet password=\"" + PASSWORD + "\";"));
  }

  private static Settings own(Settings settings, String prefix) {
    return settings
        .with(Setting.TOPIC_PREFIX, prefix)
        .with(Setting.PORT, 0)
        .with(Setting.PARTITIONS, 1);
  }

  private static Admin operator() {
    return new Cluster(
            broker.address(),
            Settings.defaults().withKafkaProperties(login("broker password=inner;")))
        .admin();
  }

  private static Map<String, String> login(String user) {
    Map<String, String> properties = new HashMap<>(trust());
    properties.putAll(
        Map.of(
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            MODULE + "username=" + user));
    return properties;
  }

  private static Map<String, String> trust() {
    return Map.of("ssl.truststore.location", keys.toString(), "ssl.truststore.password", PASSWORD);
  }
}
