# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI urban crossing NLOS
description: Two cars near a blind crossing.

links:
  - channel: { model: tdl, profile: etsi-urban-crossing-nlos, gainDb: -90 }
