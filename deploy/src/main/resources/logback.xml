<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.phaseway" level="WARN"/>
  <!-- Kafka reports its ordinary recoveries as errors; the log-level setting lets them through. -->
  <root level="OFF">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
