# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: 3GPP ETU
description: Extended typical urban. Its 5 µs of delay outlast the 1.6 µs guard interval of 802.11p.

links:
  - channel: { model: tdl, profile: etu, gainDb: -90, dopplerHz: 300 }
