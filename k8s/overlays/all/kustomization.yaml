# Strimzi, the Prometheus Operator and KEDA together, in the namespace of the Strimzi cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
  - keda-tls.yaml
namespace: kafka
components:
  - ../../components/strimzi
  - ../../components/prometheus-operator
  - ../../components/keda
patches:
  - target: {kind: ScaledObject, name: subspan}
    patch: |
      - {op: replace, path: /spec/triggers/0/metadata/bootstrapServers, value: "my-cluster-kafka-bootstrap.kafka.svc:9093"}
      - {op: add, path: /spec/triggers/0/metadata/tls, value: enable}
      - {op: add, path: /spec/triggers/0/authenticationRef, value: {name: subspan-kafka}}
