# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI urban crossing NLOS
description: Two cars near a blind crossing.

# A delay filter of 10 taps, which keeps the error of the delay profile under −60 dB too.
emulator: { errorTargetDb: -70 }

links:
  - channel: { model: tdl, profile: etsi-urban-crossing-nlos, gainDb: -90 }
