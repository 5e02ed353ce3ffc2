# Prometheus rules for nodes that are scraped as the job "gms". docs/reference/monitoring.md explains the metrics.
groups:
  - name: gms-node
    rules:
      - alert: GmsNodeDown
        expr: up{job="gms"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"

      - alert: GmsNotDeployed
        expr: up{job="gms"} == 1 unless on (instance) gms_database_up
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "WildFly runs on {{ $labels.instance }} without the EAR. Its log has the cause"

      - alert: GmsDatabaseAway
        expr: gms_database_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach the database, and refuses all requests"

      - alert: GmsSipDown
        expr: gms_sip_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A SIP port of {{ $labels.instance }} is closed. Redeploy the EAR"

      - alert: GmsLeftSuspended
        expr: gms_suspended == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is still suspended"

      - alert: GmsRequestsFail
        expr: |
          sum by (instance) (rate(gms_http_requests_total{result="failed"}[5m]))
            / sum by (instance) (rate(gms_http_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical, protocol: http}
        annotations:
          summary: "More than 1 % of the HTTP requests fail on {{ $labels.instance }}. Its log has the cause"

      - alert: GmsOverloaded
        expr: |
          sum by (instance) (rate(gms_http_requests_total{result="unavailable"}[5m]))
            / sum by (instance) (rate(gms_http_requests_total[5m])) > 0.05
          unless on (instance) (gms_database_up == 0 or gms_suspended == 1)
        for: 5m
        labels: {severity: warning, protocol: http}
        annotations:
          summary: "{{ $labels.instance }} turns away more than 5 % of the HTTP requests"

      - alert: GmsSlow
        expr: |
          histogram_quantile(0.99, sum by (instance, le) (
            rate(gms_http_request_duration_seconds_bucket{method=~"GET|PUT"}[5m]))) > 1
        for: 10m
        labels: {severity: warning, protocol: http}
        annotations:
          summary: "More than 1 % of the HTTP requests take over a second on {{ $labels.instance }}"

      - alert: GmsRequestsFail
        expr: |
          sum by (instance) (rate(gms_sip_requests_total{result="failed"}[5m]))
            / sum by (instance) (rate(gms_sip_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical, protocol: sip}
        annotations:
          summary: "More than 1 % of the SIP requests fail on {{ $labels.instance }}. Its log has the cause"

      - alert: GmsOverloaded
        expr: |
          sum by (instance) (rate(gms_sip_requests_total{result="unavailable"}[5m]))
            / sum by (instance) (rate(gms_sip_requests_total[5m])) > 0.05
          unless on (instance) (gms_database_up == 0 or gms_suspended == 1)
        for: 5m
        labels: {severity: warning, protocol: sip}
        annotations:
          summary: "{{ $labels.instance }} turns away more than 5 % of the SIP requests"

      - alert: GmsSlow
        expr: |
          histogram_quantile(0.99, sum by (instance, le) (
            rate(gms_sip_request_duration_seconds_bucket{method=~"SUBSCRIBE|PUBLISH|REGISTER"}[5m]))) > 1
        for: 10m
        labels: {severity: warning, protocol: sip}
        annotations:
          summary: "More than 1 % of the SIP requests take over a second on {{ $labels.instance }}"

  # Each node reports the same figures of the cluster.
  - name: gms-cluster
    rules:
      - alert: GmsNotificationsLate
        expr: max by (job) (gms_notification_age_seconds) > 10
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Radios are not being told of changes: the oldest NOTIFY has waited for over 10 s"

      - alert: GmsNotificationsLost
        expr: |
          sum by (job) (rate(gms_sip_sent_requests_total{method="NOTIFY",result!="success"}[5m]))
            / sum by (job) (rate(gms_sip_sent_requests_total{method="NOTIFY"}[5m])) > 0.2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "More than 20 % of the NOTIFYs are not accepted. Look at the way to the SIP core"

      - alert: GmsSubscriptionsHalved
        expr: max by (job) (gms_subscriptions) < 0.5 * max by (job) (gms_subscriptions offset 15m > 100)
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Half of the subscriptions have ended within 15 minutes"

      - alert: GmsRegroupUnfinished
        expr: max by (job) (gms_regroups_unfinished) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A partner still has a group marked as regrouped, or a formation hangs"

      - alert: GmsKmsFailing
        expr: gms_kms_failing == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot renew its keys from the KMS. Its overview page gives the cause"

      - alert: GmsKeysWithheld
        expr: max by (job) (gms_key_orders_waiting) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Subscribers wait for group keys. Look at the KMS"

      - alert: GmsPartnerUnreachable
        expr: max by (job) (gms_errands_failing) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Work that needs a partner keeps failing"
