# yaml-language-server: $schema=../schema/scenario.schema.json
# Tracked CSI at a central unit behind 5 ms of backhaul, with UEs walking at 3 km/h.
# Compare it with --set scheme=ecsi-ic, which spends more bits, and with --set architecture=distributed.
scheme: tracked-ic
architecture: centralized
rounds: 80 # long enough for the rate to settle
ue:
  speedKmh: 3
backhaul:
  latencyMs: 5
