apiVersion: 1
providers:
  - name: Scopecast
    type: file
    options: {path: /etc/grafana/dashboards}
