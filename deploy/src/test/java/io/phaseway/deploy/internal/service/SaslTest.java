package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.read.ListAppender;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.Town;
import io.phaseway.deploy.internal.broker.EmbeddedBroker;
import io.phaseway.deploy.internal.broker.Ports;
import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class SaslTest {
  private static final String PASSWORD = "correct-horse";
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @Test
  void everyClientLogsInAndNoSecretIsLogged(@TempDir Path folder) {
    int port = Ports.claim("127.0.0.1", 0, "");
    Map<String, String> sasl =
        Map.of(
            "listeners", "SECURE://127.0.0.1:" + port,
            "listener.security.protocol.map", "CONTROLLER:PLAINTEXT,SECURE:SASL_PLAINTEXT",
            "inter.broker.listener.name", "SECURE",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.secure.plain.sasl.jaas.config",
                MODULE
                    + "username=broker password=inner user_broker=inner user_fleet=\""
                    + PASSWORD
                    + "\";");
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    Appender<ILoggingEvent> console = root.getAppender("stderr");
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, port, sasl)) {
      Settings settings =
          Settings.defaults()
              .with(Setting.KAFKA, broker.address())
              .with(Setting.PORT, 0)
              .with(Setting.PARTITIONS, 1)
              .with(Setting.TOKEN, PASSWORD);
      log.start();
      root.detachAppender(console);
      root.addAppender(log);
      Logs.configure(settings.with(Setting.LOG_LEVEL, "debug"));

      assertThatThrownBy(() -> Service.open(Town.NETWORK, login(settings, "password=\"wrong\";")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("refused");
      assertThatThrownBy(
              () -> Service.open(Town.NETWORK, login(settings, "password " + PASSWORD + " x;")))
          .hasMessageEndingWith("sasl.jaas.config is malformed")
          .hasNoCause();

      Telemetry van = Telemetry.of("van");
      try (TestService service =
          new TestService(
              Town.NETWORK,
              login(settings, "password=\"" + PASSWORD + "\";"),
              List.of(van.recorded("a1-a2", -100, 40)))) {
        service.request(
            "POST",
            "/telemetry",
            van.trip(0, "a1", "c3", 300).toString(),
            "Authorization",
            "Bearer " + PASSWORD);
        service.awaitAdvice("van", advice -> advice.path("basis").asText().equals("policy"));
        assertThat(service.get("/status").toString())
            .contains("\"observations\":1")
            .doesNotContain(PASSWORD);
      }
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

  private static Settings login(Settings settings, String password) {
    return settings.withKafkaProperties(
        Map.of(
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            MODULE + "username=fleet " + password));
  }
}
