# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: Rural bend
description: A roadside unit with a directional antenna warns a car that comes round a wooded bend at 80 km/h.

emulator:
  maxDelayNs: 3200 # behind the wood, far verges carry much of the power

scene:
  roads:
    - widthM: 8
      centerline: [[-200, 0], [120, 0], [172, 7], [220, 27], [261, 59], [293, 100], [313, 148], [320, 200], [320, 500]]
  buildings:
    - { id: barn, heightM: 7, outline: [[40, -22], [40, -36], [68, -36], [68, -22]] }
  vegetation:
    - { id: wood, heightM: 16, outline: [[130, 16], [170, 21], [212, 39], [250, 68], [278, 106], [240, 110], [150, 50]] }
  trees:
    - { position: [20, 9], radiusM: 4, heightM: 14 }
    - { position: [55, 9], radiusM: 4, heightM: 14 }
    - { position: [90, 9], radiusM: 4, heightM: 14 }
  vehicles: # waypoints are [timeS, x, y]
    - id: car
      waypoints:
        - [0, 318, 266]
        - [3, 318, 200]
        - [5.35, 311.3, 148.8]
        - [7.7, 291.5, 101]
        - [10.05, 260, 60]
        - [12.4, 219, 28.5]
        - [14.75, 171.2, 8.7]
        - [17.1, 120, 2]
        - [20, 56, 2]
        - [24, -32, 2]

links:
  - id: roadside-to-car
    tx:
      position: [0, -6]
      heightM: 4
      gainDbi: 9
      pattern: [[0, 0], [35, -3], [90, -15], [180, -20], [270, -15], [325, -3]]
    rx: { vehicle: car, gainDbi: 3 }
    channel: { model: geometric, environment: rural }
