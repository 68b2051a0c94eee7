# One deployment for each role. All state is in Kafka, so the pods need no disk.
# Recreate stops the old pods first: two releases, or two maps, must not share the topics.
apiVersion: v1
kind: List
items:
  - apiVersion: apps/v1
    kind: Deployment
    metadata:
      name: phaseway-advisor
    spec:
      replicas: 2
      strategy: {type: Recreate}
      selector:
        matchLabels: &advisor
          app.kubernetes.io/name: phaseway
          app.kubernetes.io/component: advisor
      template:
        metadata:
          labels: *advisor
        spec:
          <<: &pod
            automountServiceAccountToken: false
            enableServiceLinks: false
            terminationGracePeriodSeconds: 30
            securityContext:
              runAsNonRoot: true
              seccompProfile:
                type: RuntimeDefault
            volumes:
              - name: tmp
                emptyDir: {}
          containers:
            - args: [serve, --role, advisor]
              <<: &container
                name: phaseway
                image: phaseway
                envFrom:
                  - configMapRef:
                      name: phaseway
                  - secretRef:
                      name: phaseway
                ports:
                  - name: http
                    containerPort: 8080
                # HTTP opens once the network file has been read.
                startupProbe:
                  httpGet: {path: /health/liveness, port: http}
                  periodSeconds: 5
                  failureThreshold: 60
                livenessProbe:
                  httpGet: {path: /health/liveness, port: http}
                  periodSeconds: 10
                  timeoutSeconds: 5
                # A rebalance touches every pod at once, so a short one must not empty the service.
                readinessProbe:
                  httpGet: {path: /health/readiness, port: http}
                  periodSeconds: 5
                  timeoutSeconds: 3
                  failureThreshold: 6
                resources:
                  requests: {cpu: "1", memory: 2Gi}
                  limits: {memory: 2Gi}
                securityContext:
                  allowPrivilegeEscalation: false
                  readOnlyRootFilesystem: true
                  capabilities:
                    drop: [ALL]
                volumeMounts:
                  - name: tmp
                    mountPath: /tmp

  - apiVersion: apps/v1
    kind: Deployment
    metadata:
      name: phaseway-solver
    spec:
      replicas: 2
      strategy: {type: Recreate}
      selector:
        matchLabels: &solver
          app.kubernetes.io/name: phaseway
          app.kubernetes.io/component: solver
      template:
        metadata:
          labels: *solver
        spec:
          <<: *pod
          containers:
            - args: [serve, --role, solver]
              <<: *container

  - apiVersion: apps/v1
    kind: Deployment
    metadata:
      name: phaseway-learner
    spec:
      replicas: 1
      strategy: {type: Recreate}
      selector:
        matchLabels: &learner
          app.kubernetes.io/name: phaseway
          app.kubernetes.io/component: learner
      template:
        metadata:
          labels: *learner
        spec:
          <<: *pod
          containers:
            - args: [serve, --role, learner]
              <<: *container
