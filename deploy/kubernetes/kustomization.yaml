# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - settings.yaml
  - roles.yaml
  - service.yaml
images:
  - name: phaseway
    newName: phaseway # where you pushed the image
    newTag: 0.3.0
