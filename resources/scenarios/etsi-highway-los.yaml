# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI highway LOS
description: Two cars on a highway, in sight of each other.

links:
  - channel: { model: tdl, profile: etsi-highway-los, gainDb: -90 }
