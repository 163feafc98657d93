# Example rules for Prometheus. Every instance shows every product's gauges, so each rule takes their maximum.
# The thresholds suit a feed that ticks all day. One of daily settlements needs wider ones.
groups:
  - name: volstream
    rules:
      - alert: VolstreamNotCalibrating
        expr: max(volstream_ready) == 0 or absent(volstream_ready)
        for: 5m
        labels: {severity: page}
        annotations: {summary: "No instance is calibrating; /health/ready says why"}
      - alert: VolstreamBehind
        expr: max(volstream_behind) == 1
        for: 2m
        labels: {severity: page}
        annotations: {summary: "Families are behind the quotes that Kafka has"}
      - alert: VolstreamFitFailing
        expr: max by (product) (volstream_fit_failed) == 1
        for: 2m
        labels: {severity: page}
        annotations: {summary: "{{ $labels.product }} is on its last good surface"}
      # Silence this one while a product's market is closed.
      - alert: VolstreamStale
        expr: max by (product) (volstream_staleness_seconds) > 900
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.product }} has had no family for {{ $value | humanizeDuration }}"}
      - alert: VolstreamVolatilityJump
        expr: max by (product) (volstream_volatility_jump) > 0.03
        labels: {severity: warning}
        annotations: {summary: "A volatility of {{ $labels.product }} moved by {{ $value | humanizePercentage }} in one update"}
      - alert: VolstreamFutureJump
        expr: max by (product) (volstream_future_jump_ratio) > 0.05
        labels: {severity: warning}
        annotations: {summary: "A future of {{ $labels.product }} moved by {{ $value | humanizePercentage }} in one update"}
      # Most products always have some thin far months, so this looks for a rise.
      - alert: VolstreamDoubtfulExpiries
        expr: >
          max by (product) (volstream_doubtful_expiries - min_over_time(volstream_doubtful_expiries[1d]))
          > 0.25 * max by (product) (volstream_expiries)
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $value }} more expiries of {{ $labels.product }} are degraded, thin or carried"}
