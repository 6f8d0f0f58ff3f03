apiVersion: 1
datasources:
  - name: linkcast history
    uid: linkcast-postgres
    type: grafana-postgresql-datasource
    url: postgres:5432
    user: linkcast_grafana # made by reader.sql
    secureJsonData:
      password: $GRAFANA_DATABASE_PASSWORD
    jsonData:
      database: linkcast
      sslmode: disable
      postgresVersion: 1500 # or later
      maxOpenConns: 5
