# One PostgreSQL and one RabbitMQ, reachable only inside the cluster. Leave this file out if you have managed ones.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: archive-postgres
spec:
  serviceName: archive-postgres
  selector:
    matchLabels: { app: archive-postgres }
  template:
    metadata:
      labels: { app: archive-postgres }
    spec:
      containers:
        - name: postgres
          image: postgres:17
          env:
            - { name: POSTGRES_USER, value: archive }
            - { name: POSTGRES_PASSWORD, valueFrom: { secretKeyRef: { name: archive, key: postgres-password } } }
            - { name: PGDATA, value: /ledger/data }
          volumeMounts: [{ name: ledger, mountPath: /ledger }]
          readinessProbe:
            exec: { command: [pg_isready, -h, 127.0.0.1, -U, archive] }
  volumeClaimTemplates:
    - metadata: { name: ledger }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 10Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: archive-postgres
spec:
  selector: { app: archive-postgres }
  ports: [{ port: 5432 }]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archive-rabbitmq
spec:
  selector:
    matchLabels: { app: archive-rabbitmq }
  template:
    metadata:
      labels: { app: archive-rabbitmq }
    spec:
      containers:
        - name: rabbitmq
          image: rabbitmq:4
          env:
            - { name: RABBITMQ_DEFAULT_USER, value: archive }
            - { name: RABBITMQ_DEFAULT_PASS, valueFrom: { secretKeyRef: { name: archive, key: rabbitmq-password } } }
          readinessProbe:
            tcpSocket: { port: 5672 }
---
apiVersion: v1
kind: Service
metadata:
  name: archive-rabbitmq
spec:
  selector: { app: archive-rabbitmq }
  ports: [{ port: 5672 }]
