# An example of Subspan's settings: ./subspan serve --config config/subspan.yaml
# Nothing needs to be set. The lines in force show defaults; the ones after a # show what people most often change.
# Flags beat SUBSPAN_* variables, which beat this file. docs/settings.md lists every setting.

kafka:
  # Your cluster. Without it, an embedded broker runs on loopback.
  # bootstrap.servers: kafka-1:9092,kafka-2:9092
  # Any other name under kafka goes to Kafka's clients. Give passwords as variables: SUBSPAN_KAFKA_SASL_JAAS_CONFIG.
  # security.protocol: SASL_SSL
  # sasl.mechanism: SCRAM-SHA-512

topics:
  # Starts each topic's name (subspan.samples, subspan.assignments, ...), and names the consumer group.
  prefix: subspan
  partitions: 4
  # To read a topic that you already have:
  # samples: plant.telemetry

model:
  # sensors, tracking, images or genes.
  preset: sensors
  # The number of clusters; 0 finds it from the data.
  k: 0
  # key gives each record key a model of its own; topic gives a fleet of like machines one.
  scope: key

health:
  # low, normal or high; and how long a departure must last, in samples or as a time such as 10m.
  sensitivity: normal
  persist: 24

# Machines of one kind are each other's peers, and may have model and health settings of their own:
# fleets:
#   pumps: {match: "pump-.*", model: {detail: fine}, health: {sensitivity: high}}

input:
  # auto recognises JSON, Telegraf, Connect, SenML, line protocol and CSV. Name avro, float32 or float64.
  format: auto
  # Numbers that are not channels, and values that mean "no reading":
  # exclude: [setpoint, diag.*]
  # missing: [-9999, offline]
  # The field or tag that names the stream, where records have no key:
  # stream-field: machine

http:
  # The dashboard, the API, health and metrics. Off loopback, also set SUBSPAN_HTTP_TOKEN.
  host: 127.0.0.1
  port: 8080

log:
  # text, or json for a log collector.
  format: text
  level: info
