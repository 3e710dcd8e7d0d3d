# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: 3GPP EVA
description: Extended vehicular A.

links:
  - channel: { model: tdl, profile: eva, gainDb: -90, dopplerHz: 70 }
