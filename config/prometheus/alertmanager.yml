# Posts each alert to a webhook: alertmanager --config.file=config/prometheus/alertmanager.yml
route:
  receiver: webhook
  group_by: [alertname, stream]
  group_wait: 5s

receivers:
  - name: webhook
    webhook_configs:
      - url: http://127.0.0.1:5001/alerts
