# Needs Kubernetes 1.30 or later, a Postgres, and the secret that docs/operations.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs:
      app.kubernetes.io/name: linkcast
    includeSelectors: true
images:
  - name: linkcast
    newName: registry.example.com/linkcast # where you have pushed the image
    newTag: devel
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  # - pod-monitor.yaml # with the Prometheus Operator
