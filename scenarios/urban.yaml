# yaml-language-server: $schema=../schema/scenario.schema.json
# 3GPP's urban micro cells at 3.5 GHz: 21 sectors with 32 ports, 84 UEs and 13 subbands.
# Add --set feedback.whiten=true for a conventional report that knows the interference.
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
  sites: 7 # of three sectors each
  uesPerSector: 4
  indoorShare: 0.8
  wall: legacy
feedback:
  rank: 2
  interferers: 2
