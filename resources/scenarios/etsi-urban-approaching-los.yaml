# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI urban approaching LOS
description: Two cars approach each other in a street.

links:
  - channel: { model: tdl, profile: etsi-urban-approaching-los, gainDb: -90 }
