"""A radio for clock mode 0 and one link that knows only docs/stream-protocol.md.

It prints its loopback port. After CLOSE it prints each region's common delay, and its taps at the first, the middle
and the last sample.
"""
import json, socket, struct
import numpy as np

BUFFER_REGIONS = 8
udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
udp.bind(("127.0.0.1", 0))
udp.settimeout(60)
print(udp.getsockname()[1], flush=True)
words, pieces, played, longest = [], {}, [], 0


def answer(kind, body):
    udp.sendto(struct.pack("<4sBBHI", b"FDBN", 1, kind, link, session) + body, sender)


def play(c, e, data):
    mantissas = np.frombuffer(data, f"<i{bits // 8}").reshape(L, D, 2)
    basis = np.reshape(words, (D, M))[:, [0, M // 2, M - 1]] / 2**30
    h = ((mantissas[..., 0] + 1j * mantissas[..., 1]) * 2.0**e @ basis).T
    played.append({"commonDelaySamples": c, "re": h.real.tolist(), "im": h.imag.tolist()})


while True:
    datagram, sender = udp.recvfrom(65536)
    longest = max(longest, len(datagram))
    magic, version, kind, link, session = struct.unpack_from("<4sBBHI", datagram)
    assert (magic, version) == (b"FDBN", 1) and session != 0
    if kind == 1:
        M, rate, _, _, _, L, _, D, bits, _, mode = struct.unpack_from("<IdddIHHBBBB", datagram, 12)
        assert mode == 0
    elif kind == 3 and struct.unpack_from("<I", datagram, 12)[0] == len(words):
        words += np.frombuffer(datagram, "<i4", offset=16).tolist()
    elif kind == 4:
        c, e, region, fragment, fragments, zero = struct.unpack_from("<HhQHHI", datagram, 12)
        assert zero == 0 and fragments == -(-2 * L * D * bits // 8 // 1408)
        assert region < len(played) + BUFFER_REGIONS
        if region >= len(played):
            pieces.setdefault(region, {})[fragment] = (c, e, datagram[32:])
        while len(pieces.get(len(played), ())) == fragments:
            whole = pieces.pop(len(played))
            play(*whole[0][:2], b"".join(whole[k][2] for k in range(fragments)))
    elif kind == 7:
        break
    if kind in (1, 3):
        answer(2, struct.pack("<III", 0, len(words), BUFFER_REGIONS))
    elif kind in (4, 5):
        n = len(played)
        answer(6, struct.pack("<IQQQII5Q", 0, n, n + BUFFER_REGIONS, n, 0, 0, 0, 0, 0, 0, 0))

print(json.dumps({"sampleRateHz": rate, "regionSamples": M, "longest": longest, "regions": played}))
