#!/usr/bin/env python3
"""Sends Fadebench the poses of one car that circles the crossing, 60 times a second.

    fadebench run left-turn --feed json://127.0.0.1:48300 --rx ego
    python3 examples/send-poses.py [PORT]

With a simulator, send the same object from its step callback. docs/feeds.md lists the keys.
"""
import itertools
import json
import math
import socket
import sys
import time

ADDRESS = ("127.0.0.1", int(sys.argv[1]) if len(sys.argv) > 1 else 48300)
RATE_HZ, RADIUS_M, SPEED_MPS = 60, 20, 10

udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
start = time.monotonic()
for step in itertools.count():
    time_s = step / RATE_HZ
    angle = time_s * SPEED_MPS / RADIUS_M
    car = {
        "id": "ego",
        "x": RADIUS_M * math.cos(angle),
        "y": RADIUS_M * math.sin(angle),
        "headingDeg": math.degrees(angle) + 90,
        "vx": -SPEED_MPS * math.sin(angle),
        "vy": SPEED_MPS * math.cos(angle),
    }
    time.sleep(max(0, start + time_s - time.monotonic()))
    udp.sendto(json.dumps({"version": 1, "timeS": time_s, "vehicles": [car]}).encode(), ADDRESS)
