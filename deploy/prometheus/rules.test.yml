# promtool test rules deploy/prometheus/rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 15s

tests:
  - name: recording rules
    interval: 15s
    input_series:
      - {series: 'scopecast_client_hits_total{layer="a",encoding="shared",policy="auto"}', values: 0+45x20}
      - {series: 'scopecast_client_misses_total{layer="a",encoding="shared",policy="auto",cause="cold"}', values: 0+5x20}
      - {series: 'scopecast_client_misses_total{layer="a",encoding="shared",policy="auto",cause="stale"}', values: 0+10x20}
      - {series: 'scopecast_data_revision{instance="d1"}', values: 50x20}
      - {series: 'scopecast_data_revision{instance="d2"}', values: 43x20}
      - {series: 'scopecast_cell_revision{instance="c1"}', values: 51x20}
      - {series: 'scopecast_cell_query_seconds_bucket{le="1.0"}', values: 0+15x20}
      - {series: 'scopecast_cell_query_seconds_bucket{le="+Inf"}', values: 0+15x20}
    promql_expr_test:
      - expr: scopecast:client_hit_ratio:rate1m
        eval_time: 4m
        exp_samples:
          - {labels: 'scopecast:client_hit_ratio:rate1m{layer="a",encoding="shared",policy="auto"}', value: 0.75}
      - expr: scopecast:data_lag:revisions or scopecast:cell_lag:revisions
        eval_time: 4m
        exp_samples:
          - {labels: 'scopecast:data_lag:revisions{instance="d1"}', value: 0}
          - {labels: 'scopecast:data_lag:revisions{instance="d2"}', value: 7}
          - {labels: 'scopecast:cell_lag:revisions{instance="c1"}', value: 0}
      - expr: scopecast:cell_query_seconds:p99
        eval_time: 4m
        exp_samples:
          - {labels: scopecast:cell_query_seconds:p99, value: 0.99}

  - name: each alert fires, and not before it should
    interval: 15s
    input_series:
      - {series: 'up{job="scopecast",instance="d1"}', values: 1x8 0x30}
      - {series: 'scopecast_data_staleness_seconds{instance="d2"}', values: 0.1x8 5+15x30}
      - {series: 'scopecast_cell_staleness_seconds{instance="c1"}', values: 0.1x40}
      - {series: 'scopecast_cell_query_seconds_count{status="OK"}', values: 0+100x40}
      - {series: 'scopecast_cell_query_seconds_count{status="UNAVAILABLE"}', values: 0x8 0+50x30}
      - {series: 'scopecast_emulator_queries_total{verdict="wrong"}', values: 0x8 1x30}
    alert_rule_test:
      - {alertname: ScopecastDown, eval_time: 2m}
      - {alertname: ScopecastNotVouching, eval_time: 2m}
      - {alertname: ScopecastQueriesFailing, eval_time: 2m}
      - {alertname: ScopecastWrongAnswers, eval_time: 2m}
      - alertname: ScopecastDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, job: scopecast, instance: d1}
            exp_annotations: {summary: "d1 cannot be scraped."}
      - alertname: ScopecastNotVouching
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, instance: d2}
            exp_annotations: {summary: "d2 has lost its source of data, so its clients' caches are ageing."}
      - alertname: ScopecastQueriesFailing
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Over 5 % of queries fail."}
      - alertname: ScopecastWrongAnswers
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, verdict: wrong}
            exp_annotations: {summary: "The emulator has seen an answer that differs from brute force."}

  - name: a layer is stale whether its follower is behind or gone
    interval: 1m
    input_series:
      - {series: 'scopecast_follow_layer_age_seconds{layer="behind",instance="f1"}', values: 0+60x10}
      - {series: 'scopecast_data_layer_age_seconds{layer="gone",instance="d1"}', values: 0+60x10}
      - {series: 'scopecast_data_layer_age_seconds{layer="live",instance="d1"}', values: 2x10}
    alert_rule_test:
      - {alertname: ScopecastLayerStale, eval_time: 5m}
      - alertname: ScopecastLayerStale
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, layer: behind}
            exp_annotations: {summary: "Layer behind is over five minutes behind its source."}
          - exp_labels: {severity: warning, layer: gone}
            exp_annotations: {summary: "Layer gone is over five minutes behind its source."}
