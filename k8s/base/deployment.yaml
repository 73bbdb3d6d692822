# All state is in Kafka, so pods need no volume and no stable name.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: subspan
  labels:
    app.kubernetes.io/name: subspan
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      app.kubernetes.io/name: subspan
  template:
    metadata:
      labels:
        app.kubernetes.io/name: subspan
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # On SIGTERM it commits, checkpoints and leaves the group.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: subspan
      containers:
        - name: subspan
          image: subspan
          args: [serve, --config, /etc/subspan/subspan.yaml]
          env:
            - name: SUBSPAN_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: subspan-token, key: token}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # No CPU limit: throttling a solve would delay the answers too.
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: settings, mountPath: /etc/subspan, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: settings
          configMap: {name: subspan}
        # OpenBLAS and Kafka's compressors unpack here.
        - name: scratch
          emptyDir: {sizeLimit: 512Mi}
