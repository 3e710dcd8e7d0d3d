# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: Urban crossing
description: >-
  Two cars approach a built-up crossing at right angles, hidden from each other until the last 20 m.
  One gives way; the other crosses, followed by a bus.

# Two more filter taps hold the delay profile within -60 dB, and still fit the FPGA core's 40.
emulator: { errorTargetDb: -63, maxDelayNs: 1500 }

scene:
  roads:
    - { widthM: 10, centerline: [[-220, 0], [220, 0]] }
    - { widthM: 10, centerline: [[0, -220], [0, 220]] }
  buildings:
    - id: south-west block
      heightM: 18
      outline: [[-9, -13], [-13, -9], [-95, -9], [-95, -85], [-9, -85]] # the corner is chamfered
      courtyards: [[[-24, -24], [-80, -24], [-80, -70], [-24, -70]]]
    - { heightM: 15, outline: [[-95, -9], [-200, -9], [-200, -30], [-95, -30]] }
    - { heightM: 21, outline: [[-9, -85], [-30, -85], [-30, -200], [-9, -200]] }
    - id: north-west block
      heightM: 20
      outline: [[-9, 9], [-9, 80], [-70, 80], [-70, 9]]
      courtyards: [[[-22, 22], [-22, 66], [-57, 66], [-57, 22]]]
    - { heightM: 12, outline: [[-70, 9], [-70, 28], [-120, 28], [-120, 9]] }
    - { heightM: 16, outline: [[-134, 10], [-134, 32], [-200, 32], [-200, 10]] }
    - { heightM: 14, outline: [[-9, 94], [-9, 200], [-32, 200], [-32, 94]] }
    - { id: north-east block, heightM: 24, outline: [[9, 9], [110, 9], [110, 30], [30, 30], [30, 120], [9, 120]] }
    - { heightM: 12, outline: [[124, 9], [200, 9], [200, 28], [124, 28]] }
    - { heightM: 15, outline: [[9, 132], [30, 132], [30, 200], [9, 200]] }
    - { id: south-east block, heightM: 18, outline: [[9, -9], [9, -110], [28, -110], [28, -28], [60, -28], [60, -9]] }
    - { heightM: 9, outline: [[120, -12], [120, -34], [200, -34], [200, -12]] }
    - { heightM: 17, outline: [[10, -122], [10, -200], [32, -200], [32, -122]] }
  vegetation:
    - { id: park, heightM: 9, outline: [[66, -12], [66, -48], [114, -48], [114, -12]] }
  trees:
    - { position: [-30, 6.5], radiusM: 2.4 }
    - { position: [-55, 6.5], radiusM: 2.4 }
    - { position: [-80, 6.5], radiusM: 2.4 }
    - { position: [-105, 6.5], radiusM: 2.4 }
    - { position: [40, 6.5], radiusM: 2.4 }
    - { position: [65, 6.5], radiusM: 2.4 }
  poles:
    - { kind: signal, position: [-7, -6], heightM: 3.5 }
    - { kind: signal, position: [6, -7], heightM: 3.5 }
    - { kind: signal, position: [7, 6], heightM: 3.5 }
    - { kind: signal, position: [-6, 7], heightM: 3.5 }
    - { kind: sign, position: [6, -35], heightM: 2.5 }
    - { kind: sign, position: [-40, -6], heightM: 2.5 }
    - { kind: lamp, position: [-70, -6], heightM: 8 }
    - { kind: lamp, position: [-120, -6], heightM: 8 }
    - { kind: lamp, position: [45, -6], heightM: 8 }
    - { kind: lamp, position: [-6, -55], heightM: 8 }
    - { kind: lamp, position: [-6, -105], heightM: 8 }
    - { kind: lamp, position: [-6, 50], heightM: 8 }
  vehicles: # waypoints are [timeS, x, y]
    - id: eastbound
      waypoints: [[0, -112, -2.5], [16, 112, -2.5]]
    - id: northbound # brakes, waits, and crosses behind the bus
      waypoints:
        - [0, 2.5, -102]
        - [2.5, 2.5, -69.5]
        - [5, 2.5, -37]
        - [6, 2.5, -25.6]
        - [7, 2.5, -17.5]
        - [8, 2.5, -12.6]
        - [9, 2.5, -11]
        - [12, 2.5, -11]
        - [13, 2.5, -9.8]
        - [14, 2.5, -6]
        - [15, 2.5, 0.2]
        - [16, 2.5, 9]
    - id: bus
      lengthM: 12
      widthM: 2.55
      heightM: 3.1
      waypoints: [[0, -140, -2.5], [16, 68, -2.5]]
    - id: oncoming
      waypoints: [[0, 90, 2.5], [16, -110, 2.5]]
    - id: parked van
      lengthM: 5.9
      widthM: 2
      heightM: 2.6
      waypoints: [[0, -5.5, 28, 270]]

links:
  - id: car-to-car
    tx: { vehicle: eastbound }
    rx: { vehicle: northbound }
    channel: { model: geometric, environment: urban-crossing }
