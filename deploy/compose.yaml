# PHASEWAY_TOKEN=... docker compose -f deploy/compose.yaml up --build
# HTTP is at localhost:8080 and Kafka at localhost:9092.
name: phaseway

x-kafka: &kafka
  # Any 16 bytes in Base64, the same on both nodes.
  CLUSTER_ID: cGhhc2V3YXktY29tcG9zZQ
  KAFKA_CONTROLLER_QUORUM_VOTERS: 2@controller:9093
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,INSIDE:PLAINTEXT,HOST:PLAINTEXT
  KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
  KAFKA_LOG_DIRS: /var/lib/kafka/data

x-role: &role
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    PHASEWAY_KAFKA: kafka:19092
    PHASEWAY_NETWORK: /maps/town.csv
    PHASEWAY_HISTORY: /maps/town-traversals.csv
    PHASEWAY_TOKEN: ${PHASEWAY_TOKEN:?set PHASEWAY_TOKEN to a secret of your own}
  volumes:
    - ../examples:/maps:ro
  depends_on:
    kafka:
      condition: service_healthy
  mem_limit: 2g
  restart: unless-stopped
  stop_grace_period: 30s

services:
  # Apart from the broker: a node that is both can lose transaction markers when it is killed.
  controller:
    image: apache/kafka:4.4.0
    environment:
      <<: *kafka
      KAFKA_NODE_ID: "2"
      KAFKA_PROCESS_ROLES: controller
      KAFKA_LISTENERS: CONTROLLER://0.0.0.0:9093
    volumes:
      - controller:/var/lib/kafka/data
    restart: unless-stopped

  kafka:
    image: apache/kafka:4.4.0
    environment:
      <<: *kafka
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker
      KAFKA_LISTENERS: INSIDE://0.0.0.0:19092,HOST://0.0.0.0:9092
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://localhost:9092
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "3"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "3"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    depends_on:
      controller:
        condition: service_started
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/19092"]
      interval: 2s
      retries: 60
    restart: unless-stopped

  learner:
    <<: *role
    command: [serve, --role, learner]

  solver:
    <<: *role
    command: [serve, --role, solver]

  advisor:
    <<: *role
    command: [serve, --role, advisor]
    ports:
      - 127.0.0.1:8080:8080

volumes:
  controller:
  kafka:
