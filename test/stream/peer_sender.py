"""A sender that knows only docs/stream-protocol.md.

It streams random frames on a random basis to the radio on the loopback port given, passes noise through the sample
port, and prints how far the answer is from the page's formula. Arguments: PORT COEFFICIENT_BITS
"""
import json, socket, struct, sys
import numpy as np

port, bits = int(sys.argv[1]), int(sys.argv[2])
M, L, D, REGIONS, MAX_C, SESSION = 500, 75, 5, 12, 300, 0xC0FFEE
rng = np.random.default_rng(1)
udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
udp.connect(("127.0.0.1", port))
udp.settimeout(0.1)


def send(kind, body=b""):
    udp.send(struct.pack("<4sBBHI", b"FDBN", 1, kind, 0, SESSION) + body)


def ask(kind, body, answer_kind, layout, confirms):
    for _ in range(600):
        send(kind, body)
        try:
            while True:
                answer = udp.recv(2000)
                if answer[5] == answer_kind and confirms(fields := struct.unpack_from(layout, answer, 12)):
                    return fields
        except socket.timeout:
            pass
    sys.exit(f"no answer to type {kind}")


cable = socket.create_connection(("127.0.0.1", port))
fastest_hz = 20e6 * (D - 1) / (2 * M)
setup = struct.pack("<IdddIHHBBBB", M, 20e6, fastest_hz, -80, REGIONS, L, MAX_C, D, bits, 1, 0)
ask(1, setup, 2, "<III", lambda reply: reply[0] == 0)

words = np.round(np.cos(np.pi * np.outer(range(D), np.arange(M) + 0.5) / M) * 2**30).astype("<i4")
for first in range(0, D * M, 352):
    part = words.ravel()[first : first + 352]
    ask(3, struct.pack("<I", first) + part.tobytes(), 2, "<III", lambda reply: reply[1] >= first + len(part))

idle_clock = struct.pack("<IQQ", 0, 0, 0)
x = (rng.normal(size=REGIONS * M) + 1j * rng.normal(size=REGIONS * M)).astype("<c8")
history = np.concatenate([np.zeros(MAX_C + L), x])
expected = np.zeros(REGIONS * M, complex)
for r in range(REGIONS):
    ask(5, idle_clock, 6, "<IQQ", lambda status: status[1] == r and status[2] > r)
    c, e = int(rng.integers(MAX_C + 1)), -20 - bits - r % 2
    mantissas = rng.integers(-(2 ** (bits - 1)), 2 ** (bits - 1), (L, D, 2)).astype(f"<i{bits // 8}")
    data = mantissas.tobytes()
    fragments = -(-len(data) // 1408)
    for k in range(fragments):
        send(4, struct.pack("<HhQHHI", c, e, r, k, fragments, 0) + data[1408 * k : 1408 * (k + 1)])
    h = (mantissas[..., 0] + 1j * mantissas[..., 1]) * 2.0**e @ (words / 2**30)
    n = r * M + np.arange(M)
    expected[n] = sum(h[l] * history[MAX_C + L + n - c - l] for l in range(L))
status = ask(5, idle_clock, 6, "<IQQQII5Q", lambda status: status[1] == REGIONS)

HEADER = struct.Struct("<4sBBHIIQQQQd")
cable.sendall(HEADER.pack(b"FDBS", 1, 1, 0, SESSION, x.nbytes, 0, 0, len(x), 1, -np.inf) + x.tobytes())
stream = cable.makefile("rb")
_, _, code, _, _, size, *_ = HEADER.unpack(stream.read(HEADER.size))
payload = stream.read(size)
if code != 3:
    sys.exit(payload.decode())
send(7)
error = np.sum(abs(np.frombuffer(payload, "<c8") - expected) ** 2) / np.sum(abs(expected) ** 2)
print(json.dumps({"nmseDb": 10 * np.log10(error), "faults": status[6:]}))
