"""Times two GNU Radio blocks and prints their samples per second of CPU time as JSON.

Usage: gnuradio_blocks.py TAPS SECONDS. The exit status is 3 where GNU Radio is not installed.
"""

import cmath
import json
import sys
import time

try:
    from gnuradio import blocks, channels, gr
    from gnuradio import filter as filters
except ImportError:
    sys.exit(3)

ROUNDS = 3
SINUSOIDS = 8
DOPPLER_PER_SAMPLE = 2100 / 20e6
FADING_DELAYS = [0.0, 3.3, 11.7, 30.2]
FADING_MAGNITUDES = [1.0, 0.6, 0.3, 0.1]
SIGNAL = [cmath.exp(0.37j * n * n) for n in range(8192)]


def cpu_seconds(stages, samples):
    """The CPU time of all the flow graph's threads."""
    graph = gr.top_block()
    source = blocks.vector_source_c(SIGNAL, True)
    head = blocks.head(gr.sizeof_gr_complex, samples)
    graph.connect(source, head, *stages, blocks.null_sink(gr.sizeof_gr_complex))
    start = time.process_time()
    graph.run()
    return time.process_time() - start


def samples_per_second(make_block, seconds):
    """The best round. The cost of the source and the sink is measured alone and taken off."""
    samples = 1 << 14
    while cpu_seconds([make_block()], samples) < seconds / ROUNDS / 2:
        samples *= 2
    with_block = min(cpu_seconds([make_block()], samples) for _ in range(ROUNDS))
    without = min(cpu_seconds([], samples) for _ in range(ROUNDS))
    return samples / (with_block - without)


def main(tap_count, seconds):
    taps = [cmath.exp(1j * k) / (k + 1) for k in range(tap_count)]

    def fading_model():
        return channels.selective_fading_model(
            SINUSOIDS, DOPPLER_PER_SAMPLE, False, 4.0, 1, FADING_DELAYS, FADING_MAGNITUDES, tap_count
        )

    result = {
        "version": gr.version(),
        "firFilterSamplesPerS": samples_per_second(lambda: filters.fir_filter_ccc(1, taps), seconds),
        "fadingModelSamplesPerS": samples_per_second(fading_model, seconds),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]))
