global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: linkcast
    authorization:
      credentials_file: /run/secrets/read_token
    static_configs:
      # Name every replica, and no load balancer: each has counters of its own.
      - targets: [linkcast:8080]
