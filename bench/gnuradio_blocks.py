"""Prints the throughput of GNU Radio's channel blocks, in samples per second of one core's time."""

import json
import os
import random
import time

from gnuradio import blocks, channels, filter, gr

SAMPLE_RATE_HZ = 20e6


def block_seconds(block, samples):
    """The flowgraph's CPU time, less that of the same flowgraph without the block."""
    noise = [complex(random.gauss(0, 1), random.gauss(0, 1)) for _ in range(8192)]

    def run(*middle):
        graph = gr.top_block()
        size = gr.sizeof_gr_complex
        graph.connect(blocks.vector_source_c(noise, True), blocks.head(size, samples), *middle, blocks.null_sink(size))
        start = time.process_time()
        graph.run()
        return time.process_time() - start

    return min(run(block()) for _ in range(3)) - min(run() for _ in range(3))


def static_filter():
    return filter.fir_filter_ccc(1, [complex(random.gauss(0, 1), random.gauss(0, 1)) for _ in range(40)])


def fading_model():
    """Four paths of eight sinusoids each, on 40 taps."""
    return channels.selective_fading_model(
        8, 2100 / SAMPLE_RATE_HZ, False, 0.0, 1, [4.0, 9.3, 14.7, 30.1], [1.0, 0.7, 0.5, 0.3], 40
    )


random.seed(1)
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
print(
    json.dumps(
        {
            "version": gr.version(),
            "staticFilter": 30_000_000 / block_seconds(static_filter, 30_000_000),
            "fadingModel": 400_000 / block_seconds(fading_model, 400_000),
        }
    )
)
