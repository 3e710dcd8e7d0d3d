/** What a new scenario starts from. */
export const TEMPLATES = {
  street: `version: 1
name: New street scene

scene:
  roads:
    - { widthM: 8, centerline: [[-150, 0], [150, 0]] }
  vehicles: # waypoints are [timeS, x, y]
    - id: car
      waypoints: [[0, -100, -2], [15, 100, -2]]

links:
  - id: car-to-roadside
    tx: { vehicle: car }
    rx: { position: [0, 40], heightM: 4 }
    channel: { model: geometric, environment: urban-crossing }
`,
  paths: `version: 1
name: New path list

links:
  - channel:
      model: paths
      paths:
        - { delayNs: 0, dopplerHz: 0, gainDb: -90 }
        - { delayNs: 200, dopplerHz: 300, gainDb: -96 }
`,
};
