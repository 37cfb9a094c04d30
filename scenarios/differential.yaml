# yaml-language-server: $schema=../schema/scenario.schema.json
# Differential ECSI, which goes beyond the paper: the same bits a round, and accuracy that builds up.
# Add --set precoding.weighted=true for the highest sum rate, at the cost of the weakest streams.
scheme: ecsi-ic
feedback:
  differential: true # each report holds what the earlier ones missed
