apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: linkcast
spec:
  jobLabel: app.kubernetes.io/name # job="linkcast", as the alerts expect
  selector:
    matchLabels: {app.kubernetes.io/name: linkcast}
  podMetricsEndpoints:
    - port: http
      interval: 15s
      authorization:
        credentials: {name: linkcast, key: LINKCAST_READ_TOKEN}
