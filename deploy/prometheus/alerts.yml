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
          runbook: Read the reason in GET /v1/networks/{{ $labels.network }}, cure it, and run linkcast retry {{ $labels.network }}; or take the step back.

      - alert: LinkcastStepWaitsForMemory
        expr: max by (job, network) (linkcast_network_waiting_for_memory) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No server has the memory for the next step of network {{ $labels.network }}.
          runbook: Read what it needs in GET /v1/networks/{{ $labels.network }}, and start a server with a larger --memory-budget; the step then goes on unaided.

      - alert: LinkcastRelearningFailed
        expr: max by (job, network) (linkcast_network_relearning_failed) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Network {{ $labels.network }} could not be computed again, so its earlier forecasts are still served.
          runbook: Read the reason in GET /v1/networks/{{ $labels.network }}, cure it, and run linkcast retry {{ $labels.network }}.

      - alert: LinkcastStepsStuck
        expr: |
          min by (job, network) (linkcast_network_pending_steps) > 0
            unless max by (job, network) (linkcast_network_failed_steps) > 0
            unless max by (job, network) (linkcast_network_waiting_for_memory) > 0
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

      - alert: LinkcastNoTarget
        expr: absent(up{job="linkcast"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Prometheus knows of no linkcast server, so no other alert about linkcast can fire.
          runbook: Check that a replica is running, that service discovery finds it, and that its job is named linkcast.

      - alert: LinkcastDatabaseRefuses
        # One failure is enough: a weekly snapshot is sent once. These causes do not pass by themselves.
        expr: increase(linkcast_database_failures_total{cause=~"disk_full|io_error|denied|other"}[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "Postgres has failed requests of {{ $labels.instance }}: {{ $labels.cause }}."
          runbook: Read the error in that replica's log, cure it in Postgres, and repeat the writes that got 503.

      - alert: LinkcastDatabaseKeepsRefusing
        # These come with a failover, a restore or a busy moment, and matter only if they go on.
        expr: increase(linkcast_database_failures_total{cause=~"read_only|schema_changed|locked|out_of_resources"}[5m]) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "Postgres keeps failing requests of {{ $labels.instance }}: {{ $labels.cause }}."
          runbook: Read the error in that replica's log; for read_only, check that the database URL leads to the primary.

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
