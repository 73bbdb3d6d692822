# A change here rolls the pods. docs/settings.md lists all settings.
kafka:
  bootstrap.servers: kafka:9092
http:
  host: 0.0.0.0
log:
  format: json
