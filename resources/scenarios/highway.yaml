# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: Highway, oncoming
description: Two cars pass each other at 130 km/h each, among lorries, on a four-lane highway.

scene:
  roads:
    - { widthM: 18, centerline: [[-1000, 0], [1000, 0]] }
  vegetation:
    - { id: wood, heightM: 14, outline: [[60, 22], [260, 22], [260, 45], [60, 45]] }
  poles:
    - { kind: sign, position: [-150, -11], heightM: 5 }
    - { kind: sign, position: [200, 11], heightM: 5 }
  vehicles: # waypoints are [timeS, x, y]
    - { id: eastbound, waypoints: [[0, -361, -2.25], [20, 361, -2.25]] }
    - { id: westbound, waypoints: [[0, 361, 2.25], [20, -361, 2.25]] }
    - { id: lorry 1, lengthM: 16.5, widthM: 2.55, heightM: 4, waypoints: [[0, -290, -6.75], [20, 170, -6.75]] }
    - { id: lorry 2, lengthM: 16.5, widthM: 2.55, heightM: 4, waypoints: [[0, 260, 6.75], [20, -200, 6.75]] }
    - { id: van, lengthM: 5.9, widthM: 2, heightM: 2.6, waypoints: [[0, -420, -2.25], [20, 270, -2.25]] }
    - { id: car, waypoints: [[0, 130, 6.75], [20, -390, 6.75]] }

links:
  - id: car-to-car
    tx: { vehicle: eastbound }
    rx: { vehicle: westbound }
    channel: { model: geometric, environment: highway }
