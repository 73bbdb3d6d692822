apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: subspan-kafka
spec:
  secretTargetRef:
    - {parameter: ca, name: my-cluster-cluster-ca-cert, key: ca.crt}
    - {parameter: cert, name: subspan-kafka, key: user.crt}
    - {parameter: key, name: subspan-kafka, key: user.key}
