# promtool test rules alerts_test.yml
rule_files:
  - alerts.yml
evaluation_interval: 1m

tests:
  - name: a snapshot is overdue after one and a half usual intervals, and never without a habit
    interval: 1m
    input_series:
      - series: linkcast_network_last_snapshot_timestamp_seconds{job="linkcast", instance="a", network="hourly"}
        values: 0x110 6660x10
      - series: linkcast_network_last_snapshot_timestamp_seconds{job="linkcast", instance="b", network="hourly"}
        values: 0x120
      - series: linkcast_network_snapshot_interval_seconds{job="linkcast", instance="a", network="hourly"}
        values: 3600x120
      - series: linkcast_network_snapshot_interval_seconds{job="linkcast", instance="b", network="hourly"}
        values: 3600x120
      - series: linkcast_network_last_snapshot_timestamp_seconds{job="linkcast", instance="a", network="imported"}
        values: 0x120
      - series: linkcast_network_snapshot_interval_seconds{job="linkcast", instance="a", network="imported"}
        values: 0x120
    promql_expr_test:
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotOverdue", alertstate="firing"})
        eval_time: 90m
        exp_samples: []
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotOverdue", alertstate="firing"})
        eval_time: 100m
        exp_samples: [{labels: '{network="hourly"}', value: 1}]
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotOverdue", alertstate="firing"})
        eval_time: 112m
        exp_samples: []

  - name: a failed step is one alert, until it is taken back
    interval: 1m
    input_series:
      - series: linkcast_network_failed_steps{job="linkcast", instance="a", network="mail"}
        values: 0 1x9 0x5
      - series: linkcast_network_failed_steps{job="linkcast", instance="b", network="mail"}
        values: 0 1x9 0x5
      - series: linkcast_network_failed_steps{job="linkcast", instance="a", network="sound"}
        values: 0x16
    promql_expr_test:
      - expr: count by (network) (ALERTS{alertname="LinkcastStepFailed", alertstate="firing"})
        eval_time: 0m
        exp_samples: []
      - expr: count by (network) (ALERTS{alertname="LinkcastStepFailed", alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: '{network="mail"}', value: 1}]
      - expr: count by (network) (ALERTS{alertname="LinkcastStepFailed", alertstate="firing"})
        eval_time: 12m
        exp_samples: []

  - name: steps are stuck only if they neither advance nor have failed
    interval: 1m
    input_series:
      - series: linkcast_network_pending_steps{job="linkcast", instance="a", network="stuck"}
        values: 3x60
      - series: linkcast_network_failed_steps{job="linkcast", instance="a", network="stuck"}
        values: 0x60
      - series: linkcast_network_step{job="linkcast", instance="a", network="stuck"}
        values: 7x60
      - series: linkcast_network_pending_steps{job="linkcast", instance="a", network="busy"}
        values: 3x60
      - series: linkcast_network_failed_steps{job="linkcast", instance="a", network="busy"}
        values: 0x60
      - series: linkcast_network_step{job="linkcast", instance="a", network="busy"}
        values: 7+1x60
      - series: linkcast_network_pending_steps{job="linkcast", instance="a", network="failed"}
        values: 3x60
      - series: linkcast_network_failed_steps{job="linkcast", instance="a", network="failed"}
        values: 1x60
      - series: linkcast_network_step{job="linkcast", instance="a", network="failed"}
        values: 7x60
    promql_expr_test:
      - expr: count by (network) (ALERTS{alertname="LinkcastStepsStuck", alertstate="firing"})
        eval_time: 25m
        exp_samples: []
      - expr: count by (network) (ALERTS{alertname="LinkcastStepsStuck", alertstate="firing"})
        eval_time: 40m
        exp_samples: [{labels: '{network="stuck"}', value: 1}]

  - name: a surprising snapshot is one alert, which a replica that lags does not prolong
    interval: 1m
    input_series:
      - series: linkcast_network_step{job="linkcast", instance="a", network="mail"}
        values: 7x10 8x10
      - series: linkcast_network_surprising{job="linkcast", instance="a", network="mail"}
        values: 1x10 0x10
      - series: linkcast_network_step{job="linkcast", instance="b", network="mail"}
        values: 7x21
      - series: linkcast_network_surprising{job="linkcast", instance="b", network="mail"}
        values: 1x21
    promql_expr_test:
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotSurprising", alertstate="firing"})
        eval_time: 2m
        exp_samples: []
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotSurprising", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{labels: '{network="mail"}', value: 1}]
      - expr: count by (network) (ALERTS{alertname="LinkcastSnapshotSurprising", alertstate="firing"})
        eval_time: 15m
        exp_samples: []

  - name: skill below zero names the model, and passes over a dip during an import
    interval: 1m
    input_series:
      - series: linkcast_network_step{job="linkcast", instance="a", network="mail"}
        values: 7x30
      - series: linkcast_network_skill{job="linkcast", instance="a", network="mail", model="closed_form"}
        values: -0.1x30
      - series: linkcast_network_skill{job="linkcast", instance="a", network="mail", model="adaptive"}
        values: -0.1x5 0.2x24
      - series: linkcast_network_step{job="linkcast", instance="b", network="mail"}
        values: 7x30
      - series: linkcast_network_skill{job="linkcast", instance="b", network="mail", model="closed_form"}
        values: -0.1x30
    promql_expr_test:
      - expr: count by (model) (ALERTS{alertname="LinkcastSkillBelowZero", alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (model) (ALERTS{alertname="LinkcastSkillBelowZero", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: '{model="closed_form"}', value: 1}]

  - name: a server that stays away is named, and one that restarts is not
    interval: 1m
    input_series:
      - series: up{job="linkcast", instance="a"}
        values: 1 0x10
      - series: up{job="linkcast", instance="b"}
        values: 1 0 0 1x8
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="LinkcastDown", alertstate="firing"})
        eval_time: 2m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="LinkcastDown", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{labels: '{instance="a"}', value: 1}]

  - name: a lasting loss of the database is named, and a restart of it is not
    interval: 1m
    input_series:
      - series: linkcast_database_up{job="linkcast", instance="a"}
        values: 1 0x10
      - series: linkcast_database_up{job="linkcast", instance="b"}
        values: 1 0 1x9
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="LinkcastDatabaseAway", alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="LinkcastDatabaseAway", alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: '{instance="a"}', value: 1}]

  - name: the replica that cannot load a network is named
    interval: 1m
    input_series:
      - series: linkcast_network_loaded{job="linkcast", instance="a", network="mail"}
        values: 0x10
      - series: linkcast_network_loaded{job="linkcast", instance="b", network="mail"}
        values: 1x10
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="LinkcastNetworkNotLoaded", alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="LinkcastNetworkNotLoaded", alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: '{instance="a"}', value: 1}]

  - name: having no target at all is noticed, and a short gap in discovery is not
    interval: 1m
    input_series:
      - series: up{job="linkcast", instance="a"}
        values: 1 stale _ 1 1 1 1 1 stale
    promql_expr_test:
      - expr: count(ALERTS{alertname="LinkcastNoTarget", alertstate="firing"})
        eval_time: 7m
        exp_samples: []
      - expr: count(ALERTS{alertname="LinkcastNoTarget", alertstate="firing"})
        eval_time: 14m
        exp_samples: [{labels: '{}', value: 1}]

  - name: one write to a full disk is enough, and read-only must outlast a failover
    interval: 1m
    input_series:
      - series: linkcast_database_failures_total{job="linkcast", instance="a", cause="disk_full"}
        values: 0 0 1x30
      - series: linkcast_database_failures_total{job="linkcast", instance="a", cause="read_only"}
        values: 0 0 40x30
      - series: linkcast_database_failures_total{job="linkcast", instance="b", cause="read_only"}
        values: 0+1x32
    promql_expr_test:
      - expr: count by (cause) (ALERTS{alertname="LinkcastDatabaseRefuses", alertstate="firing"})
        eval_time: 3m
        exp_samples: [{labels: '{cause="disk_full"}', value: 1}]
      - expr: count by (instance) (ALERTS{alertname="LinkcastDatabaseKeepsRefusing", alertstate="firing"})
        eval_time: 13m
        exp_samples: [{labels: '{instance="b"}', value: 1}]
      - expr: count(ALERTS{alertname="LinkcastDatabaseRefuses"})
        eval_time: 20m
        exp_samples: []

  - name: a step that waits for memory has its own alert, and is not also stuck
    interval: 1m
    input_series:
      - series: linkcast_network_waiting_for_memory{job="linkcast", instance="a", network="large"}
        values: 1x40
      - series: linkcast_network_pending_steps{job="linkcast", instance="a", network="large"}
        values: 1x40
      - series: linkcast_network_waiting_for_memory{job="linkcast", instance="a", network="passing"}
        values: 0x37 1 1 1
      - series: linkcast_network_relearning_failed{job="linkcast", instance="a", network="switched"}
        values: 1x40
    promql_expr_test:
      - expr: count by (alertname, network) (ALERTS{network!="", alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="LinkcastStepWaitsForMemory", network="large"}', value: 1}
          - {labels: '{alertname="LinkcastRelearningFailed", network="switched"}', value: 1}
