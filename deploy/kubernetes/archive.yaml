# Workers and the web pages. They need the secret 'archive' and the image built from deploy/Dockerfile; see docs/operations.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archive-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app: archive-worker }
  template:
    metadata:
      labels: { app: archive-worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: { runAsNonRoot: true }
      containers:
        - name: worker
          image: archive:1.0.0
          args: [worker, --health-file, /tmp/healthy]
          envFrom: [{ configMapRef: { name: archive, optional: true } }]
          env:
            - { name: ARCHIVE_DATABASE, valueFrom: { secretKeyRef: { name: archive, key: database } } }
            - { name: ARCHIVE_BROKER, valueFrom: { secretKeyRef: { name: archive, key: broker } } }
          resources:
            requests: { cpu: '1', memory: 512Mi }
            limits: { cpu: '2', memory: 2Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          livenessProbe:
            exec: { command: [sh, -c, 'find /tmp/healthy -mmin -5 | grep -q .'] }
            initialDelaySeconds: 60
            periodSeconds: 30
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: archive-web
spec:
  replicas: 1
  selector:
    matchLabels: { app: archive-web }
  template:
    metadata:
      labels: { app: archive-web }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: web
          image: archive:1.0.0
          args: [serve, --urls, 'http://0.0.0.0:8080']
          envFrom: [{ configMapRef: { name: archive, optional: true } }]
          env:
            - { name: ARCHIVE_DATABASE, valueFrom: { secretKeyRef: { name: archive, key: database } } }
            - { name: ARCHIVE_BROKER, valueFrom: { secretKeyRef: { name: archive, key: broker } } }
            - { name: ARCHIVE_KEY, value: /key/checkpoint-key.pem }
          volumeMounts: [{ name: key, mountPath: /key, readOnly: true }]
          ports: [{ containerPort: 8080 }]
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { cpu: '2', memory: 2Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          readinessProbe:
            httpGet: { path: /health, port: 8080, httpHeaders: [{ name: Host, value: localhost }] }
      volumes:
        - name: key
          secret: { secretName: archive, defaultMode: 0440, items: [{ key: key, path: checkpoint-key.pem }] }
---
apiVersion: v1
kind: Service
metadata:
  name: archive-web
spec:
  selector: { app: archive-web }
  ports: [{ port: 8080 }]
