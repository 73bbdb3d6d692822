# The spec is config/prometheus/alerts.yml, which Kustomize cannot include. A test keeps the two the same.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: subspan
spec:
  groups:
    - name: subspan-service
      rules:
        - alert: SubspanDown
          expr: up{job="subspan"} == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.instance }} does not answer Prometheus."
        - alert: SubspanAbsent
          expr: absent(up{job="subspan"})
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: Prometheus finds no instance of Subspan.
        - alert: SubspanNotReady
          expr: subspan_ready == 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.instance }} is not ready; its /health/ready says why."
        - alert: SubspanPipelineStalled
          expr: >-
            sum by (job, instance) (subspan_lag_records) > 0
            unless sum by (job, instance) (increase(subspan_transactions_total{outcome="committed"}[2m])) > 0
          for: 3m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.instance }} has records waiting, but commits nothing."
        - alert: SubspanRollingBack
          expr: sum by (job, instance) (increase(subspan_transactions_total{outcome="aborted"}[5m])) > 5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.instance }} keeps going back to its last commit; its log says why."
        - alert: SubspanLogWentBack
          expr: >-
            sum by (job, topic) (increase(subspan_log_resets_total[30m])) > 0
            or sum by (job, topic) (subspan_log_resets_total unless subspan_log_resets_total offset 30m) > 0
          labels: {severity: critical}
          annotations:
            summary: "Kafka lost records of the {{ $labels.topic }} topic, or it was created again."
        - alert: SubspanLagHigh
          expr: sum by (job) (subspan_lag_records) > 50000
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: "{{ $value | humanize }} records wait for an answer; add instances or pipelines."
        - alert: SubspanMemoryFull
          expr: sum by (job, instance) (increase(subspan_evictions_total{reason="crowded"}[10m])) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "The streams of {{ $labels.instance }} take turns in memory, which is slow; raise its heap or add instances."
        - alert: SubspanSolvesFailing
          expr: sum by (job, reason) (increase(subspan_solve_failures_total[30m])) > 1.5
          labels: {severity: warning}
          annotations:
            summary: "Full solves keep failing ({{ $labels.reason }}); samples are still answered."
        - alert: SubspanStreamStopped
          expr: sum by (job) (subspan_streams{state="stopped"}) > 0
          labels: {severity: critical}
          annotations:
            summary: "Stopped streams: {{ $value }}. /api/streams says which, and why."

    - name: subspan-data
      rules:
        - record: job:subspan_outlier_share:rate2m
          expr: >-
            sum by (job) (rate(subspan_samples_total{status="outlier"}[2m]))
            / (sum by (job) (rate(subspan_samples_total{status!="warming"}[2m])) > 0)
        # Over 3% of samples, three times the usual share, and more than new regimes make before they get an id.
        - alert: SubspanOutlierSurge
          expr: >-
            job:subspan_outlier_share:rate2m > 0.03
            and sum by (job) (increase(subspan_samples_total{status="outlier"}[2m]))
              > 150 * (1 + sum by (job) (increase(subspan_events_total{type="born"}[2m])))
            unless job:subspan_outlier_share:rate2m < 3 * avg_over_time(job:subspan_outlier_share:rate2m[6h] offset 30m)
          labels: {severity: warning}
          annotations:
            summary: "{{ $value | humanizePercentage }} of samples fit no known regime; the dashboard names the channels."
        - alert: SubspanNewRegime
          expr: sum by (job) (increase(subspan_events_total{type="born"}[10m])) > 0
          labels: {severity: info}
          annotations:
            summary: A stream has entered a regime not seen before; the events topic says which.
        - alert: SubspanDeadLetters
          expr: sum by (job, reason) (increase(subspan_dead_letters_total[10m])) > 0
          labels: {severity: warning}
          annotations:
            summary: "Records are being refused ({{ $labels.reason }}); they are kept in the dead-letter topic."

    # These need metrics.streams. A stream that moves between instances keeps its alert.
    - name: subspan-machines
      rules:
        - alert: SubspanMachineDeparted
          expr: max by (job, stream) (subspan_stream_departed) == 1
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.stream }} is no longer as it was when healthy; its page names the channels."
        - alert: SubspanMachineQuiet
          expr: min by (job, stream) (subspan_stream_quiet) == 1
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.stream }} has stopped sending."
        - alert: SubspanMachineNewRegime
          expr: time() - max by (job, stream) (subspan_stream_new_regime_timestamp_seconds) < 600
          labels: {severity: info}
          annotations:
            summary: "{{ $labels.stream }} is doing something that it has not done before."
