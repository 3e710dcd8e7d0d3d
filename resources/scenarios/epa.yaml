# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: 3GPP EPA
description: Extended pedestrian A.

links:
  - channel: { model: tdl, profile: epa, gainDb: -90, dopplerHz: 5 }
