# For "promtool test rules".
rule_files: [../../../../../deploy/src/main/etc/alerts.yml]

tests:
  - name: A busy cluster with passing faults raises nothing
    interval: 1m
    input_series:
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="success"}', values: 0+1000x40}
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="failed"}', values: 0+5x40}
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="unavailable"}', values: 0+30x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="1.0"}', values: 0+995x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="2.5"}', values: 0+1000x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="+Inf"}', values: 0+1000x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="success"}', values: 0+1000x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="failed"}', values: 0+5x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="unavailable"}', values: 0+30x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="1.0"}', values: 0+995x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="2.5"}', values: 0+1000x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="+Inf"}', values: 0+1000x40}
      - {series: 'gms_sip_sent_requests_total{job="gms", instance="a", method="NOTIFY", result="success"}', values: 0+100x40}
      - {series: 'gms_sip_sent_requests_total{job="gms", instance="a", method="NOTIFY", result="refused"}', values: 0+10x40}
      - {series: 'up{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_database_up{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_sip_up{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_suspended{job="gms", instance="a"}', values: 0x20 1x20}
      - {series: 'gms_notification_age_seconds{job="gms", instance="a"}', values: 2x34 30 2x5}
      - {series: 'gms_subscriptions{job="gms", instance="a"}', values: 1000-10x40}
      - {series: 'gms_regroups_unfinished{job="gms", instance="a"}', values: 0x32 1x8}
      - {series: 'gms_key_orders_waiting{job="gms", instance="a"}', values: 0x32 500x8}
      - {series: 'gms_kms_failing{job="gms", instance="a"}', values: 0x28 1x12}
      - {series: 'gms_errands_failing{job="gms", instance="a"}', values: 0x28 1x12}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples: []

  - name: Each lasting fault raises its own alert
    interval: 1m
    input_series:
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="success"}', values: 0+1000x40}
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="failed"}', values: 0+20x40}
      - {series: 'gms_http_requests_total{job="gms", instance="a", method="GET", result="unavailable"}', values: 0+80x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="1.0"}', values: 0+950x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="2.5"}', values: 0+1000x40}
      - {series: 'gms_http_request_duration_seconds_bucket{job="gms", instance="a", method="GET", le="+Inf"}', values: 0+1000x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="success"}', values: 0+1000x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="failed"}', values: 0+20x40}
      - {series: 'gms_sip_requests_total{job="gms", instance="a", method="PUBLISH", result="unavailable"}', values: 0+80x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="1.0"}', values: 0+950x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="2.5"}', values: 0+1000x40}
      - {series: 'gms_sip_request_duration_seconds_bucket{job="gms", instance="a", method="PUBLISH", le="+Inf"}', values: 0+1000x40}
      - {series: 'gms_sip_sent_requests_total{job="gms", instance="a", method="NOTIFY", result="success"}', values: 0+100x40}
      - {series: 'gms_sip_sent_requests_total{job="gms", instance="a", method="NOTIFY", result="refused"}', values: 0+40x40}
      - {series: 'up{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_database_up{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_sip_up{job="gms", instance="a"}', values: 0x40}
      - {series: 'gms_notification_age_seconds{job="gms", instance="a"}', values: 11x40}
      - {series: 'gms_subscriptions{job="gms", instance="a"}', values: 1000x28 400x12}
      - {series: 'gms_regroups_unfinished{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_key_orders_waiting{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_kms_failing{job="gms", instance="a"}', values: 1x40}
      - {series: 'gms_errands_failing{job="gms", instance="a"}', values: 1x40}
      - {series: 'up{job="gms", instance="down"}', values: 0x40}
      - {series: 'up{job="gms", instance="empty"}', values: 1x40}
      - {series: 'up{job="gms", instance="cut-off"}', values: 1x40}
      - {series: 'gms_database_up{job="gms", instance="cut-off"}', values: 0x40}
      - {series: 'gms_http_requests_total{job="gms", instance="cut-off", method="GET", result="unavailable"}', values: 0+100x40}
      - {series: 'gms_suspended{job="gms", instance="drained"}', values: 1x40}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="GmsNodeDown", instance="down"}', value: 1}
          - {labels: '{alertname="GmsNotDeployed", instance="empty"}', value: 1}
          - {labels: '{alertname="GmsDatabaseAway", instance="cut-off"}', value: 1}
          - {labels: '{alertname="GmsSipDown", instance="a"}', value: 1}
          - {labels: '{alertname="GmsLeftSuspended", instance="drained"}', value: 1}
          - {labels: '{alertname="GmsRequestsFail", instance="a"}', value: 2}
          - {labels: '{alertname="GmsOverloaded", instance="a"}', value: 2}
          - {labels: '{alertname="GmsSlow", instance="a"}', value: 2}
          - {labels: '{alertname="GmsNotificationsLate"}', value: 1}
          - {labels: '{alertname="GmsNotificationsLost"}', value: 1}
          - {labels: '{alertname="GmsSubscriptionsHalved"}', value: 1}
          - {labels: '{alertname="GmsRegroupUnfinished"}', value: 1}
          - {labels: '{alertname="GmsKmsFailing", instance="a"}', value: 1}
          - {labels: '{alertname="GmsKeysWithheld"}', value: 1}
          - {labels: '{alertname="GmsPartnerUnreachable"}', value: 1}
