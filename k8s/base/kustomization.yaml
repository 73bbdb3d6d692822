# Needs a Secret named subspan-token with the key "token", your image's name, and your cluster in subspan.yaml.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
configMapGenerator:
  - name: subspan
    files:
      - subspan.yaml
images:
  - name: subspan
    newTag: 0.1.0
