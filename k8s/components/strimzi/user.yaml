# Leave out "authorization" if the cluster has none. The names follow topics.prefix.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: subspan-kafka
  labels:
    strimzi.io/cluster: my-cluster
spec:
  authentication:
    type: tls
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: subspan., patternType: prefix}
        operations: [Create, Describe, DescribeConfigs, Read, Write]
      - resource: {type: group, name: subspan, patternType: prefix}
        operations: [Describe, Read]
      - resource: {type: transactionalId, name: subspan, patternType: prefix}
        operations: [Describe, Write]
