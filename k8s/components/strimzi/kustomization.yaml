# Mutual TLS to a Strimzi cluster named my-cluster in the same namespace, with a TLS listener on 9093.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - user.yaml
patches:
  - path: tls.yaml
