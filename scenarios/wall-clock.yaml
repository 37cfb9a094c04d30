# yaml-language-server: $schema=../schema/scenario.schema.json
# Rounds on the wall clock, so that real delay on a backhaul socket shows as stale information.
# The slowdown sets the scale of that delay. With `auto`, the run chooses one that the machine keeps.
rounds: 80
ue:
  speedKmh: 3
timing:
  clock: wall
  slowdown: 100 # a round of 2 ms lasts 200 ms, and 1 s of real delay counts as 10 ms
