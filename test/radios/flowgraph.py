"""GNU Radio on both sides of the emulator: a file into a ZMQ sink, and a ZMQ source into a file."""
import os, sys, time
import numpy as np
from gnuradio import blocks, gr, zeromq

pattern, to_emulator, from_emulator, input_file, output_file, count = sys.argv[1:]
sink, source = (zeromq.rep_sink, zeromq.req_source) if pattern == "req-rep" else (zeromq.push_sink, zeromq.pull_source)
graph = gr.top_block()
heard = blocks.vector_sink_c()
# The file repeats, so that the sink stays open until the run is over.
graph.connect(blocks.file_source(gr.sizeof_gr_complex, input_file, True), sink(gr.sizeof_gr_complex, 1, to_emulator))
graph.connect(source(gr.sizeof_gr_complex, 1, from_emulator), heard)
graph.start()
sys.stdin.read()
while heard.nitems_read(0) < int(count):
    time.sleep(0.02)
time.sleep(0.3)
np.array(heard.data(), np.complex64).tofile(output_file)
# A sink that nobody reads would keep graph.wait() waiting.
os._exit(0)
