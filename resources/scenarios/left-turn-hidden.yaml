# yaml-language-server: $schema=../scenario.schema.json
# After M. Hofer, Real-Time Geometry Based Channel Emulation and Estimation, TU Wien, 2019, chapter 4.
# The radio, the antennas and the sizes of van and saloon are from there. The layout and the speeds are ours.
version: 1
name: Left turn, hidden saloon
description: >-
  A tower at the end of an S-curve warns a left-turning car of traffic behind the trees.
  A van comes out of the S-curve, and hides the saloon that follows it.

radio: { carrierHz: 5.9e9 } # channel 180

scene:
  roads:
    - { widthM: 7, centerline: [[-170, 0], [45, 0], [55, 1.4], [65, 5.3], [75, 11.2], [85, 18.6], [95, 26.4], [105, 33.7], [115, 39.7], [125, 43.6], [135, 45], [230, 45]] }
    - { widthM: 7, centerline: [[0, -90], [0, 90]] }
    - { id: passing lane, widthM: 3.2, centerline: [[-42, 2], [-18, 5], [18, 5], [42, 2]] }
  trees: # each crown is an octagon
    - { position: [48, 11], radiusM: 4, heightM: 11, baseHeightM: 0.5 }
    - { position: [56, 15], radiusM: 5, heightM: 14, baseHeightM: 0.5 }
    - { position: [65, 20], radiusM: 4.5, heightM: 12, baseHeightM: 0.5 }
    - { position: [73, 28], radiusM: 6, heightM: 16, baseHeightM: 0.5 }
    - { position: [83, 36], radiusM: 5, heightM: 13, baseHeightM: 0.5 }
    - { position: [92, 46], radiusM: 6, heightM: 15, baseHeightM: 0.5 }
    - { position: [104, 53], radiusM: 5, heightM: 12, baseHeightM: 0.5 }
    - { position: [58, 27], radiusM: 7, heightM: 17, baseHeightM: 0.5 }
    - { position: [44, 21], radiusM: 5, heightM: 13, baseHeightM: 0.5 }
    - { position: [70, 42], radiusM: 7, heightM: 16, baseHeightM: 0.5 }
    - { position: [82, 5], radiusM: 5, heightM: 12, baseHeightM: 0.5 }
    - { position: [94, 14], radiusM: 6, heightM: 15, baseHeightM: 0.5 }
    - { position: [106, 24], radiusM: 5, heightM: 13, baseHeightM: 0.5 }
    - { position: [120, 31], radiusM: 4, heightM: 10, baseHeightM: 0.5 }
    - { position: [-28, -16], radiusM: 5, heightM: 12, baseHeightM: 0.5 }
    - { position: [-55, 14], radiusM: 4, heightM: 10, baseHeightM: 0.5 }
    - { position: [20, -22], radiusM: 6, heightM: 14, baseHeightM: 0.5 }
  poles:
    - { kind: signal, position: [-8, -5], heightM: 3.5 }
    - { kind: signal, position: [5, -8], heightM: 3.5 }
    - { kind: signal, position: [8, 8], heightM: 3.5 }
    - { kind: signal, position: [-5, 9], heightM: 3.5 }
  vehicles: # waypoints are [timeS, x, y]
    - id: test vehicle # brakes, gives way, and turns left
      waypoints: [[0, -95, -1.75], [1, -84, -1.75], [2, -73, -1.75], [3, -62, -1.75], [4, -51, -1.75], [5, -40, -1.75], [6, -29, -1.75], [7, -19.38, -1.75], [7.5, -15.59, -1.75], [8, -12.5, -1.75], [8.5, -10.09, -1.75], [9, -8.38, -1.75], [9.5, -7.34, -1.75], [10, -7, -1.75], [11, -7, -1.75], [12, -7, -1.75], [13, -7, -1.75], [14, -7, -1.75], [14.5, -7, -1.75], [15, -6.81, -1.75], [15.5, -6.25, -1.75], [16, -5.31, -1.75], [16.5, -4.01, -1.64], [17, -2.4, -1.14], [17.5, -0.66, -0.04], [18, 0.86, 1.84], [18.5, 1.71, 4.51], [19, 1.75, 7.51], [19.5, 1.75, 10.51], [20, 1.75, 13.51]]
    - id: van
      lengthM: 5.292
      widthM: 1.959
      heightM: 2.476
      waypoints: [[0, 125.51, 45.58], [1, 114.31, 41.35], [2, 104.01, 35.2], [3, 94.34, 28.11], [4, 84.88, 20.72], [5, 75.26, 13.55], [6, 65.05, 7.26], [7, 53.91, 2.88], [8, 42, 1.75], [9, 30, 1.75], [10, 18, 1.75], [11, 6, 1.75], [12, -6, 1.75], [13, -18, 1.75], [14, -30, 1.75], [15, -42, 1.75], [16, -54, 1.75], [17, -66, 1.75], [18, -78, 1.75], [19, -90, 1.75], [20, -102, 1.75]]
    - id: saloon
      lengthM: 4.767
      widthM: 1.832
      heightM: 1.516
      waypoints: [[0, 143.41, 46.75], [1, 131.42, 46.58], [2, 119.79, 43.78], [3, 109.06, 38.44], [4, 99.12, 31.72], [5, 89.61, 24.42], [6, 80.12, 17.07], [7, 70.25, 10.24], [8, 59.61, 4.74], [9, 48, 1.88], [10, 36, 1.75], [11, 24, 1.75], [12, 12, 1.75], [13, 0, 1.75], [14, -12, 1.75], [15, -24, 1.75], [16, -36, 1.75], [17, -48, 1.75], [18, -60, 1.75], [19, -72, 1.75], [20, -84, 1.75]]

links:
  - id: tower-to-car
    tx: { position: [36, 7.5], heightM: 4.2, gainDbi: 12 }
    rx: { vehicle: test vehicle, gainDbi: 5 }
    channel: { model: geometric, environment: urban-crossing }
    modem: { txPowerDbm: 15, framesPerSecond: 100 }
