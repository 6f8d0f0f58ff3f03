apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: linkcast
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: linkcast}
