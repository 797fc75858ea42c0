global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules.yml]

scrape_configs:
  - job_name: scopecast
    metrics_path: /q/metrics
    authorization: {credentials_file: /tmp/scopecast-token}
    static_configs:
      - targets: ["data-1:8081", "data-2:8081"]
        labels: {program: data-server}
      - targets: ["cell-1:8080", "cell-2:8080"]
        labels: {program: cell-service}
      - targets: ["emulator:8082"]
        labels: {program: emulator}
