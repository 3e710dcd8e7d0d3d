# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI highway NLOS
description: Two cars on a highway, with lorries between them.

# A delay filter of 10 taps, which keeps the error of the delay profile under −60 dB too.
emulator: { errorTargetDb: -70 }

links:
  - channel: { model: tdl, profile: etsi-highway-nlos, gainDb: -90 }
