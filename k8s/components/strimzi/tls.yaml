apiVersion: apps/v1
kind: Deployment
metadata:
  name: subspan
spec:
  template:
    spec:
      containers:
        - name: subspan
          env:
            - {name: SUBSPAN_KAFKA_BOOTSTRAP_SERVERS, value: "my-cluster-kafka-bootstrap:9093"}
            - {name: SUBSPAN_KAFKA_SECURITY_PROTOCOL, value: SSL}
            - {name: SUBSPAN_KAFKA_SSL_TRUSTSTORE_TYPE, value: PEM}
            - {name: SUBSPAN_KAFKA_SSL_TRUSTSTORE_LOCATION, value: /etc/kafka/cluster/ca.crt}
            - {name: SUBSPAN_KAFKA_SSL_KEYSTORE_TYPE, value: PKCS12}
            - {name: SUBSPAN_KAFKA_SSL_KEYSTORE_LOCATION, value: /etc/kafka/user/user.p12}
            - name: SUBSPAN_KAFKA_SSL_KEYSTORE_PASSWORD
              valueFrom:
                secretKeyRef: {name: subspan-kafka, key: user.password}
          volumeMounts:
            - {name: kafka-cluster, mountPath: /etc/kafka/cluster, readOnly: true}
            - {name: kafka-user, mountPath: /etc/kafka/user, readOnly: true}
      volumes:
        - name: kafka-cluster
          secret: {secretName: my-cluster-cluster-ca-cert}
        - name: kafka-user
          secret: {secretName: subspan-kafka}
