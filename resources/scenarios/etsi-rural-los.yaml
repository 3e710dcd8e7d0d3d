# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: ETSI rural LOS
description: Two cars in open country, with few scatterers.

links:
  - channel: { model: tdl, profile: etsi-rural-los, gainDb: -90 }
