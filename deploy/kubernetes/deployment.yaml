apiVersion: apps/v1
kind: Deployment
metadata:
  name: linkcast
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # they would be LINKCAST_… variables too
      terminationGracePeriodSeconds: 40 # the pause below, and 20 s for requests to finish
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: linkcast}
      containers:
        - name: server
          image: linkcast
          envFrom:
            - secretRef: {name: linkcast}
          ports:
            - {name: http, containerPort: 8080}
          resources:
            # The memory budget follows the limit. A step uses every core that it finds.
            requests: {cpu: "2", memory: 6Gi}
            limits: {memory: 6Gi}
          startupProbe:
            # The server answers once it has migrated, and waits two minutes for Postgres.
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            preStop:
              sleep: {seconds: 5} # until the service has stopped sending requests here
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
