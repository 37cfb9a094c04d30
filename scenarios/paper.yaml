# yaml-language-server: $schema=../schema/scenario.schema.json
# The paper's scenario: 4 BSs and 8 standing UEs on an ideal backhaul.
# These are the defaults, so a file of your own needs only the keys that differ.
scheme: ecsi-ic # csi-sc, csi-ic, ecsi-sc, ecsi-ic, csi-jt or ecsi-jt
rounds: 15 # results cover rounds 0 to 15
bs:
  count: 4
  antennas: 32
  powerDbm: 30
  spacingM: 100
ue:
  count: 8
  antennas: 6
  noiseDbm: -95
feedback:
  amplitudeBits: 4
  phaseBits: 4
  normBits: 8
# ue.streams (4), feedback.beams (8) and feedback.rank (4) are left out, so that they shrink with the antennas.
