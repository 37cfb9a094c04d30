# yaml-language-server: $schema=../schema/scenario.schema.json
# A large network: 16 BSs with 64 antennas, and 160 UEs with 2 streams each.
# It runs fastest with --in-process.
bs:
  count: 16
  antennas: 64
ue:
  count: 160
  streams: 2
feedback:
  interferers: 3 # each UE reports its own BS and the 3 strongest others
