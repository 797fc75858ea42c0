apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cell-service
spec:
  serviceName: cell-service
  replicas: 2
  podManagementPolicy: Parallel
  # Lets load balancers take a new pod up before the next one ends.
  minReadySeconds: 5
  selector:
    matchLabels: {app.kubernetes.io/name: cell-service}
  template:
    metadata:
      labels: {app.kubernetes.io/name: cell-service}
    spec:
      automountServiceAccountToken: false
      # Service links would be read as settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: cell-service}
      containers:
        - name: cell-service
          image: scopecast-cell-service
          ports:
            - {name: grpc, containerPort: 9000}
            - {name: http, containerPort: 8080}
          env:
            - name: SCOPECAST_CELL_DATA_SERVER
              value: data-server-0.data-server:9001,data-server-1.data-server:9001
            # Kubernetes takes a moment to stop sending callers to a pod that is ending.
            - name: SCOPECAST_SHUTDOWN_DELAY
              value: 5s
            - name: SCOPECAST_CELL_DATA_SERVER_TOKEN
              valueFrom: {secretKeyRef: {name: scopecast, key: service-token}}
            - name: SCOPECAST_AUTH_READ_TOKENS
              valueFrom: {secretKeyRef: {name: scopecast, key: read-tokens}}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 2
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
# Gives each pod a name of its own, by which Prometheus can find it.
apiVersion: v1
kind: Service
metadata:
  name: cell-service
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: cell-service}
  ports:
    - {name: grpc, port: 9000}
    - {name: http, port: 8080}
---
# The one address that clients need.
apiVersion: v1
kind: Service
metadata:
  name: scopecast
spec:
  selector: {app.kubernetes.io/name: cell-service}
  ports:
    - {name: grpc, port: 9000}
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cell-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: cell-service}
