apiVersion: v1
kind: Service
metadata:
  name: subspan
  labels:
    app.kubernetes.io/name: subspan
spec:
  selector:
    app.kubernetes.io/name: subspan
  ports:
    - {name: http, port: 8080, targetPort: http}
