apiVersion: v1
kind: Service
metadata:
  name: phaseway
spec:
  selector:
    app.kubernetes.io/name: phaseway
    app.kubernetes.io/component: advisor
  ports:
    - name: http
      port: 80
      targetPort: http
