# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI rural LOS
description: Two cars in open country, with few scatterers.

# A delay filter of 10 taps, which keeps the error of the delay profile under −60 dB too.
emulator: { errorTargetDb: -70 }

links:
  - channel: { model: tdl, profile: etsi-rural-los, gainDb: -90 }
