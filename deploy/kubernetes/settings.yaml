# The settings of every role. Create the secret first:
#   kubectl create secret generic phaseway --from-literal=PHASEWAY_TOKEN=...
apiVersion: v1
kind: ConfigMap
metadata:
  name: phaseway
data:
  PHASEWAY_KAFKA: kafka:19092
  PHASEWAY_NETWORK: /opt/phaseway/examples/town.csv
  PHASEWAY_TIMEZONE: Europe/Monaco
  PHASEWAY_TOPIC_PREFIX: fleet.
  PHASEWAY_PARTITIONS: "4"
