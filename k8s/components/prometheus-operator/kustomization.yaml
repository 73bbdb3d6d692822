# Add the labels by which your Prometheus selects monitors and rules, such as release: kube-prometheus-stack.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - pod-monitor.yaml
  - rules.yaml
