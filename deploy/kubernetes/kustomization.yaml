# Copy secrets.example.env to secrets.env, fill it in, name your images below, and run:
#   kubectl apply -k deploy/kubernetes
# It needs Kubernetes 1.28 or later, and a PostgreSQL database.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: scopecast
resources:
  - namespace.yaml
  - data-server.yaml
  - cell-service.yaml
secretGenerator:
  - name: scopecast
    envs: [secrets.env]
images:
  - {name: scopecast-data-server, newTag: 0.2.0}
  - {name: scopecast-cell-service, newTag: 0.2.0}
