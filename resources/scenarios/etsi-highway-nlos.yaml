# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI highway NLOS
description: Two cars on a highway, with lorries between them.

links:
  - channel: { model: tdl, profile: etsi-highway-nlos, gainDb: -90 }
