# yaml-language-server: $schema=../schema/scenario.schema.json
# A DSL backhaul of 15 to 60 ms one way, with UEs walking at 3 km/h.
# Compare it with --set architecture=centralized, and with --set scheme=ecsi-sc, which needs no backhaul.
rounds: 80 # long enough for the rate to settle
ue:
  speedKmh: 3 # latency costs rate only when the channel moves
backhaul:
  latencyMs: 15
  jitterMs: 45 # each message takes up to this much longer
