# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: 3GPP TDL-A
description: Without a line of sight, scaled to an RMS delay spread of 100 ns.

links:
  - channel: { model: tdl, profile: tdl-a, gainDb: -90, dopplerHz: 300, delaySpreadNs: 100 }
