apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - scaled-object.yaml
patches:
  # KEDA owns the count; left in, each apply would set it back.
  - target: {kind: Deployment, name: subspan}
    patch: |
      - {op: remove, path: /spec/replicas}
