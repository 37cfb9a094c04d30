# yaml-language-server: $schema=../schema/scenario.schema.json
# Joint transmission: every BS sends every stream, with precoders from the central unit.
# Compare it with --set scheme=csi-jt, whose reports lack the phase between BSs.
scheme: ecsi-jt
architecture: centralized
