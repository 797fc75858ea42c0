apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: data-server
spec:
  serviceName: data-server
  replicas: 2
  podManagementPolicy: Parallel
  # The cluster's DNS may keep a pod's old address for 30 s, and the next pod must not end until then.
  minReadySeconds: 35
  selector:
    matchLabels: {app.kubernetes.io/name: data-server}
  template:
    metadata:
      labels: {app.kubernetes.io/name: data-server}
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
            matchLabels: {app.kubernetes.io/name: data-server}
      containers:
        - name: data-server
          image: scopecast-data-server
          ports:
            - {name: grpc, containerPort: 9001}
            - {name: http, containerPort: 8081}
          env:
            - name: SCOPECAST_DATA_URL
              valueFrom: {secretKeyRef: {name: scopecast, key: database-url}}
            - name: SCOPECAST_DATA_USER
              valueFrom: {secretKeyRef: {name: scopecast, key: database-user}}
            - name: SCOPECAST_DATA_PASSWORD
              valueFrom: {secretKeyRef: {name: scopecast, key: database-password}}
            # Kubernetes takes a moment to stop sending writers to a pod that is ending.
            - name: SCOPECAST_SHUTDOWN_DELAY
              value: 5s
            - name: SCOPECAST_AUTH_READ_TOKENS
              valueFrom: {secretKeyRef: {name: scopecast, key: service-token}}
            - name: SCOPECAST_AUTH_WRITE_TOKENS
              valueFrom: {secretKeyRef: {name: scopecast, key: write-tokens}}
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
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
# Gives each pod a name of its own, which leads to its new address before it is ready.
apiVersion: v1
kind: Service
metadata:
  name: data-server
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: data-server}
  ports:
    - {name: grpc, port: 9001}
    - {name: http, port: 8081}
---
# The one address that writers need.
apiVersion: v1
kind: Service
metadata:
  name: scopecast-admin
spec:
  selector: {app.kubernetes.io/name: data-server}
  ports:
    - {name: grpc, port: 9001}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: data-server
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: data-server}
