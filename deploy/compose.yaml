# linkcast with Postgres, Prometheus and Grafana. No secret has a default, and
# every port is on loopback. docs/operations.md says how to start it.
name: linkcast

services:
  linkcast:
    build: ..
    environment:
      DATABASE_URL: postgres://linkcast@postgres/linkcast?sslmode=disable
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
      LINKCAST_READ_TOKEN: ${LINKCAST_READ_TOKEN:?set it in deploy/.env}
      LINKCAST_WRITE_TOKEN: ${LINKCAST_WRITE_TOKEN:?set it in deploy/.env}
      LINKCAST_DEMO: ${LINKCAST_DEMO:-true}
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres:
        condition: service_healthy
    mem_limit: 4g # the memory budget follows it
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    restart: unless-stopped

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_USER: linkcast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets the database up has only a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=linkcast]
      interval: 2s
      retries: 30
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.7.2
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=1y # a step may be a week
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    secrets: [read_token]
    ports:
      - 127.0.0.1:9090:9090
    restart: unless-stopped

  # Lets Grafana read the SQL views. It fails, and so runs again, until the server has made them.
  grafana-role:
    image: postgres:17-alpine
    command: [sh, -c, 'psql --set ON_ERROR_STOP=1 --set password="$$READER_PASSWORD" --file /reader.sql']
    environment:
      PGHOST: postgres
      PGUSER: linkcast
      PGPASSWORD: ${POSTGRES_PASSWORD}
      READER_PASSWORD: ${GRAFANA_PASSWORD}
    volumes:
      - ./grafana/reader.sql:/reader.sql:ro
    depends_on: [linkcast]
    restart: on-failure

  grafana:
    image: grafana/grafana:12.2.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in deploy/.env}
      GRAFANA_DATABASE_PASSWORD: ${GRAFANA_PASSWORD}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/linkcast.json
    volumes:
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports:
      - 127.0.0.1:3000:3000
    restart: unless-stopped

secrets:
  read_token:
    environment: LINKCAST_READ_TOKEN

volumes:
  postgres:
  prometheus:
  grafana:
