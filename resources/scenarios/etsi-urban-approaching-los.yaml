# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI urban approaching LOS
description: Two cars approach each other in a street.

# A delay filter of 10 taps, which keeps the error of the delay profile under −60 dB too.
emulator: { errorTargetDb: -70 }

links:
  - channel: { model: tdl, profile: etsi-urban-approaching-los, gainDb: -90 }
