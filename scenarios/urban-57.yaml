# yaml-language-server: $schema=../schema/scenario.schema.json
# The urban scenario at the size of 3GPP's evaluations: 57 sectors and 570 UEs.
# Run it with --in-process.
rounds: 8
bs:
  array: # 32 ports
    polarizations: 2
    columns: 8
    rows: 2
    elementsHigh: 4
    verticalSpacingLambda: 0.8
    tiltDeg: 12
  powerDbm: 44
ue:
  array: { polarizations: 2, columns: 2, rows: 1 }
  streams: 2
  noiseDbm: -92
band: { subbands: 13, subbandMhz: 1.44 }
channel: { model: umi, carrierGhz: 3.5 }
layout:
  sites: 19 # of three sectors each
  uesPerSector: 10
  indoorShare: 0.8
  wall: legacy
feedback:
  rank: 2
  interferers: 2
