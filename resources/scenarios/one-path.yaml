# yaml-language-server: $schema=../scenario.schema.json
version: 1
name: One path, swept
description: One path whose Doppler shift sweeps from −2 to 2 kHz. Its delay follows, growing by 678 ns and coming back.

# A delay filter of 10 taps. With the default 8, the delay profile's error is −58 dB.
emulator: { errorTargetDb: -63 }

links:
  - channel:
      model: tracks
      tracks: # points are [timeS, delayNs, gainDb, dopplerHz]
        - points: [[0, 200, -80, -2000], [8, 200, -80, 2000]]
