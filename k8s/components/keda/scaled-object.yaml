apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: subspan
spec:
  scaleTargetRef:
    name: subspan
  minReplicaCount: 1
  # Instances beyond the partitions of the samples topic would have nothing to do.
  maxReplicaCount: 4
  advanced:
    horizontalPodAutoscalerConfig:
      # Each change moves partitions and restores their models, which itself adds lag for a moment.
      behavior:
        scaleUp: {stabilizationWindowSeconds: 120}
        scaleDown: {stabilizationWindowSeconds: 900}
  triggers:
    - type: kafka
      metadata:
        # KEDA connects from its own namespace, so this name must hold the cluster's namespace.
        bootstrapServers: kafka.default.svc:9092
        consumerGroup: subspan
        topic: subspan.samples
        lagThreshold: "20000"
        offsetResetPolicy: earliest
