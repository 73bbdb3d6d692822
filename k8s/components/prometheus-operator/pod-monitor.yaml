apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: subspan
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      app.kubernetes.io/name: subspan
  podMetricsEndpoints:
    - {port: http, path: /metrics, interval: 15s}
