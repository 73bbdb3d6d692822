# Each test has the job "subspan", which must alert, beside others that must not.
rule_files:
  - alerts.yml
evaluation_interval: 1m

tests:
  - name: an instance that is down or not ready
    interval: 1m
    input_series:
      - {series: 'up{job="subspan",instance="a"}', values: 1 0x10}
      - {series: 'up{job="other",instance="c"}', values: 0x11}
      - {series: 'subspan_ready{job="subspan",instance="b"}', values: 1 0x10}
      - {series: 'subspan_ready{job="restarted",instance="d"}', values: 1 0 0 1x8}
    alert_rule_test:
      - {eval_time: 3m, alertname: SubspanDown}
      - {eval_time: 2m, alertname: SubspanNotReady}
      - eval_time: 7m
        alertname: SubspanDown
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan, instance: a}
            exp_annotations: {summary: a does not answer Prometheus.}
      - eval_time: 7m
        alertname: SubspanNotReady
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan, instance: b}
            exp_annotations: {summary: b is not ready; its /health/ready says why.}

  - name: a stalled pipeline, but not a busy or an idle one
    interval: 1m
    input_series:
      - {series: 'subspan_lag_records{job="subspan",instance="a"}', values: 40x12}
      - {series: 'subspan_transactions_total{job="subspan",instance="a",outcome="committed"}', values: 0 600 1200x10}
      - {series: 'subspan_transactions_total{job="subspan",instance="a",outcome="aborted"}', values: 0+5x12}
      - {series: 'subspan_lag_records{job="busy",instance="b"}', values: 40x12}
      - {series: 'subspan_transactions_total{job="busy",instance="b",outcome="committed"}', values: 0+600x12}
      - {series: 'subspan_lag_records{job="idle",instance="c"}', values: 0x12}
      - {series: 'subspan_transactions_total{job="idle",instance="c",outcome="committed"}', values: 7x12}
    alert_rule_test:
      - {eval_time: 4m, alertname: SubspanPipelineStalled}
      - eval_time: 9m
        alertname: SubspanPipelineStalled
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan, instance: a}
            exp_annotations: {summary: "a has records waiting, but commits nothing."}

  - name: a service that is gone, not just down
    interval: 1m
    input_series:
      - {series: 'up{job="subspan",instance="a"}', values: 1x9 stale}
      - {series: 'up{job="other",instance="c"}', values: 1x20}
    alert_rule_test:
      - {eval_time: 12m, alertname: SubspanAbsent}
      - eval_time: 16m
        alertname: SubspanAbsent
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan}
            exp_annotations: {summary: Prometheus finds no instance of Subspan.}

  - name: rollbacks that go on, but not those of a rebalance
    interval: 1m
    input_series:
      - {series: 'subspan_transactions_total{job="subspan",instance="a",outcome="aborted"}', values: 0+4x12}
      - {series: 'subspan_transactions_total{job="rebalanced",instance="b",outcome="aborted"}', values: 0 0 8x10}
    alert_rule_test:
      - eval_time: 9m
        alertname: SubspanRollingBack
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, instance: a}
            exp_annotations: {summary: a keeps going back to its last commit; its log says why.}

  - name: a log that went back, while serving or before the first scrape
    interval: 1m
    input_series:
      - {series: 'subspan_log_resets_total{job="subspan",topic="samples"}', values: 0x34 1x40}
      - {series: 'subspan_log_resets_total{job="subspan",topic="state"}', values: _x35 1x40}
      - {series: 'subspan_log_resets_total{job="sound",topic="samples"}', values: 0x75}
    alert_rule_test:
      - {eval_time: 70m, alertname: SubspanLogWentBack}
      - eval_time: 40m
        alertname: SubspanLogWentBack
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan, topic: samples}
            exp_annotations: {summary: "Kafka lost records of the samples topic, or it was created again."}
          - exp_labels: {severity: critical, job: subspan, topic: state}
            exp_annotations: {summary: "Kafka lost records of the state topic, or it was created again."}

  - name: lag that lasts, summed over instances
    interval: 1m
    input_series:
      - {series: 'subspan_lag_records{job="subspan",instance="a"}', values: 30000x12}
      - {series: 'subspan_lag_records{job="subspan",instance="b"}', values: 30000x12}
      - {series: 'subspan_lag_records{job="caught-up",instance="c"}', values: 900000x5 10x7}
    alert_rule_test:
      - {eval_time: 5m, alertname: SubspanLagHigh}
      - eval_time: 11m
        alertname: SubspanLagHigh
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan}
            exp_annotations: {summary: 60k records wait for an answer; add instances or pipelines.}

  - name: solves that keep failing, but not one failure
    interval: 1m
    input_series:
      - {series: 'subspan_solve_failures_total{job="subspan",reason="deadline"}', values: 0x30 1x5 2x5}
      - {series: 'subspan_solve_failures_total{job="once",reason="error"}', values: 0x30 1x11}
    alert_rule_test:
      - eval_time: 40m
        alertname: SubspanSolvesFailing
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, reason: deadline}
            exp_annotations: {summary: Full solves keep failing (deadline); samples are still answered.}

  - name: a stopped stream
    interval: 1m
    input_series:
      - {series: 'subspan_streams{job="subspan",state="stopped"}', values: 0 0 2 2}
      - {series: 'subspan_streams{job="subspan",state="active"}', values: 9x3}
    alert_rule_test:
      - {eval_time: 1m, alertname: SubspanStreamStopped}
      - eval_time: 3m
        alertname: SubspanStreamStopped
        exp_alerts:
          - exp_labels: {severity: critical, job: subspan}
            exp_annotations: {summary: "Stopped streams: 2. /api/streams says which, and why."}

  - name: a surge of outliers, but not a noisy plant or the first samples of a new regime
    interval: 30s
    input_series:
      - {series: 'subspan_samples_total{job="subspan",status="assigned"}', values: 0+990x120 119600+800x20}
      - {series: 'subspan_samples_total{job="subspan",status="outlier"}', values: 0+10x120 1400+200x20}
      - {series: 'subspan_samples_total{job="noisy",status="assigned"}', values: 0+940x141}
      - {series: 'subspan_samples_total{job="noisy",status="outlier"}', values: 0+60x141}
      - {series: 'subspan_samples_total{job="learning",status="assigned"}', values: 0+100x141}
      - {series: 'subspan_samples_total{job="learning",status="outlier"}', values: 0x127 50 100x12}
      - {series: 'subspan_events_total{job="learning",type="born"}', values: 0x127 1 2x12}
      - {series: 'subspan_events_total{job="noisy",type="born"}', values: 3x141}
      - {series: 'subspan_events_total{job="subspan",type="born"}', values: 3x141}
    alert_rule_test:
      - {eval_time: 59m, alertname: SubspanOutlierSurge}
      - eval_time: 65m
        alertname: SubspanOutlierSurge
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan}
            exp_annotations: {summary: 20% of samples fit no known regime; the dashboard names the channels.}

  - name: a new regime, for ten minutes
    interval: 1m
    input_series:
      - {series: 'subspan_events_total{job="subspan",type="born"}', values: 4x15 5x20}
      - {series: 'subspan_events_total{job="subspan",type="solved"}', values: 0+1x36}
    alert_rule_test:
      - {eval_time: 15m, alertname: SubspanNewRegime}
      - eval_time: 17m
        alertname: SubspanNewRegime
        exp_alerts:
          - exp_labels: {severity: info, job: subspan}
            exp_annotations: {summary: A stream has entered a regime not seen before; the events topic says which.}
      - {eval_time: 30m, alertname: SubspanNewRegime}

  - name: dead letters, but not a counter that a restart has reset
    interval: 1m
    input_series:
      - {series: 'subspan_dead_letters_total{job="subspan",reason="malformed"}', values: 0x5 3x5}
      - {series: 'subspan_dead_letters_total{job="restarted",reason="malformed"}', values: 8x5 0x5}
    alert_rule_test:
      - {eval_time: 5m, alertname: SubspanDeadLetters}
      - eval_time: 8m
        alertname: SubspanDeadLetters
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, reason: malformed}
            exp_annotations: {summary: Records are being refused (malformed); they are kept in the dead-letter topic.}

  - name: a machine that departs, until it recovers
    interval: 1m
    input_series:
      - {series: 'subspan_stream_departed{job="subspan",instance="a",stream="pump-4"}', values: 0x5 1x5 0x5}
      - {series: 'subspan_stream_departed{job="subspan",instance="a",stream="pump-3"}', values: 0x17}
    alert_rule_test:
      - {eval_time: 5m, alertname: SubspanMachineDeparted}
      - eval_time: 7m
        alertname: SubspanMachineDeparted
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, stream: pump-4}
            exp_annotations: {summary: "pump-4 is no longer as it was when healthy; its page names the channels."}
      - {eval_time: 14m, alertname: SubspanMachineDeparted}

  - name: streams that keep taking turns in memory, but not a burst of imports or idle streams
    interval: 1m
    input_series:
      - {series: 'subspan_evictions_total{job="subspan",instance="a",reason="crowded"}', values: 0+50x25}
      - {series: 'subspan_evictions_total{job="subspan",instance="b",reason="crowded"}', values: 0 300x24}
      - {series: 'subspan_evictions_total{job="subspan",instance="c",reason="idle"}', values: 0+50x25}
    alert_rule_test:
      - {eval_time: 10m, alertname: SubspanMemoryFull}
      - eval_time: 20m
        alertname: SubspanMemoryFull
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, instance: a}
            exp_annotations:
              summary: "The streams of a take turns in memory, which is slow; raise its heap or add instances."

  - name: a machine that goes quiet, but not one that pauses
    interval: 1m
    input_series:
      - {series: 'subspan_stream_quiet{job="subspan",instance="a",stream="pump-4"}', values: 0x2 1x9 0x5}
      - {series: 'subspan_stream_quiet{job="subspan",instance="a",stream="pump-3"}', values: 0x6 1x2 0x8}
    alert_rule_test:
      - {eval_time: 6m, alertname: SubspanMachineQuiet}
      - eval_time: 9m
        alertname: SubspanMachineQuiet
        exp_alerts:
          - exp_labels: {severity: warning, job: subspan, stream: pump-4}
            exp_annotations: {summary: "pump-4 has stopped sending."}
      - {eval_time: 15m, alertname: SubspanMachineQuiet}

  - name: a new regime names its machine for ten minutes
    interval: 1m
    input_series:
      - {series: 'subspan_stream_new_regime_timestamp_seconds{job="subspan",instance="a",stream="pump-4"}', values: 0x14 900x15}
      - {series: 'subspan_stream_new_regime_timestamp_seconds{job="subspan",instance="a",stream="pump-3"}', values: 0x30}
    alert_rule_test:
      - {eval_time: 14m, alertname: SubspanMachineNewRegime}
      - eval_time: 16m
        alertname: SubspanMachineNewRegime
        exp_alerts:
          - exp_labels: {severity: info, job: subspan, stream: pump-4}
            exp_annotations: {summary: "pump-4 is doing something that it has not done before."}
      - {eval_time: 26m, alertname: SubspanMachineNewRegime}
