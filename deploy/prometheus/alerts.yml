# Every replica exports every network. The rules of the first group fold them
# into one alert, and judge a step by the replicas that are furthest on.
groups:
  - name: linkcast-networks
    rules:
      - record: job_instance_network:linkcast_network_step:newest
        expr: linkcast_network_step == on (job, network) group_left max by (job, network) (linkcast_network_step)

      - alert: LinkcastSnapshotOverdue
        expr: |
          time() - max by (job, network) (linkcast_network_last_snapshot_timestamp_seconds)
            > 1.5 * max by (job, network) (linkcast_network_snapshot_interval_seconds > 0)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Network {{ $labels.network }} has had no snapshot for {{ $value | humanizeDuration }}.
          runbook: Check the job that sends its snapshots; linkcast import, run again, sends only what is missing.

      - alert: LinkcastStepFailed
        expr: max by (job, network) (linkcast_network_failed_steps) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A failed step holds up network {{ $labels.network }}.
          runbook: Read the reason in GET /v1/networks/{{ $labels.network }}, cure it, take the step back and send it again.

      - alert: LinkcastStepsStuck
        expr: |
          min by (job, network) (linkcast_network_pending_steps) > 0
            unless max by (job, network) (linkcast_network_failed_steps) > 0
            unless max by (job, network) (changes(linkcast_network_step[5m])) > 0
        for: 30m
        labels: {severity: critical}
        annotations:
          summary: Network {{ $labels.network }} has snapshots waiting, and has finished none for half an hour.
          runbook: Check that a replica without --read-only is running, and read its log.

      - alert: LinkcastSnapshotSurprising
        expr: |
          max by (job, network) (
            linkcast_network_surprising and on (job, instance, network) job_instance_network:linkcast_network_step:newest
          ) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The newest snapshot of network {{ $labels.network }} is unlike those before it.
          runbook: Read the warning in the step's report; if the snapshot was half collected, take it back and send it whole.

      - alert: LinkcastSkillBelowZero
        expr: |
          max by (job, network, model) (
            linkcast_network_skill and on (job, instance, network) job_instance_network:linkcast_network_step:newest
          ) < 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: On network {{ $labels.network }}, {{ $labels.model }} forecast the newest step worse than the baseline.
          runbook: If it recurs, run linkcast backtest on the network's files, and use the settings that it recommends.

  - name: linkcast-servers
    rules:
      - alert: LinkcastDown
        expr: up{job="linkcast"} == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Prometheus cannot scrape {{ $labels.instance }}.
          runbook: Check that the server runs, and that Prometheus has a valid read token.

      - alert: LinkcastDatabaseAway
        expr: linkcast_database_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach Postgres, so it refuses writes and its forecasts may be stale."
          runbook: Restore Postgres or the way to it; the server recovers unaided.

      - alert: LinkcastNetworkNotLoaded
        expr: linkcast_network_loaded == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot serve network {{ $labels.network }}."
          runbook: Read the error in GET /v1/networks/{{ $labels.network }} on that replica; most often it needs a larger --memory-budget.
