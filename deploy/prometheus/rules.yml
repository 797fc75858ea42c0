groups:
  - name: scopecast-recording
    rules:
      - record: scopecast:client_hit_ratio:rate1m
        expr: |
          sum by (layer, encoding, policy) (rate(scopecast_client_hits_total[1m]))
          / (
            sum by (layer, encoding, policy) (rate(scopecast_client_hits_total[1m]))
            + sum by (layer, encoding, policy) (rate(scopecast_client_misses_total[1m]))
          )
      - record: scopecast:data_lag:revisions
        expr: clamp_min(scalar(max(scopecast_data_revision)) - scopecast_data_revision, 0)
      - record: scopecast:cell_lag:revisions
        expr: clamp_min(scalar(max(scopecast_data_revision)) - scopecast_cell_revision, 0)
      - record: scopecast:cell_query_seconds:p99
        expr: histogram_quantile(0.99, sum by (le) (rate(scopecast_cell_query_seconds_bucket[1m])))

  - name: scopecast-alerts
    rules:
      - alert: ScopecastDown
        expr: up{job="scopecast"} == 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} cannot be scraped."}
      - alert: ScopecastNotVouching
        # A cell service that has never heard from a data server reports NaN, which differs from itself.
        expr: |
          scopecast_data_staleness_seconds > 3
          or scopecast_cell_staleness_seconds > 3
          or scopecast_cell_staleness_seconds != scopecast_cell_staleness_seconds
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} has lost its source of data, so its clients' caches are ageing."}
      - alert: ScopecastQueriesFailing
        expr: |
          sum(rate(scopecast_cell_query_seconds_count{status=~"UNAVAILABLE|RESOURCE_EXHAUSTED|INTERNAL"}[5m]))
          > 0.05 * sum(rate(scopecast_cell_query_seconds_count[5m]))
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Over 5 % of queries fail."}
      - alert: ScopecastLayerStale
        # The data servers still report the age of a layer whose follower has died.
        expr: max by (layer) (scopecast_follow_layer_age_seconds or scopecast_data_layer_age_seconds) > 300
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "Layer {{ $labels.layer }} is over five minutes behind its source."}
      - alert: ScopecastWrongAnswers
        expr: increase(scopecast_emulator_queries_total{verdict="wrong"}[10m]) > 0
        labels: {severity: critical}
        annotations: {summary: "The emulator has seen an answer that differs from brute force."}
