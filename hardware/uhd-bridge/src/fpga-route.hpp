#pragma once
#include <uhd/rfnoc_graph.hpp>

#include "control.hpp"
#include "fpga-block.hpp"

inline std::runtime_error noFpgaBlock() {
  return std::runtime_error(
      "its FPGA image has no Fadebench block; take convolve=fpga out of the device arguments for the host mode, "
      "or build an image as docs/fpga.md describes");
}

/** Radio, down-converter, block, up-converter, radio; and from the host to the block's second input. */
struct FpgaRoute {
  uhd::rfnoc::block_id_t rxRadio, txRadio, ddc, duc;
  std::shared_ptr<FpgaBlock> block;
  uhd::tx_streamer::sptr frames;

  FpgaRoute(uhd::rfnoc::rfnoc_graph& graph, size_t rxChannel, size_t txChannel)
      : rxRadio(0, "Radio", rxChannel), txRadio(0, "Radio", txChannel) {
    const auto found = graph.find_blocks("Fadebench");
    if (found.empty()) throw noFpgaBlock();
    const auto id = found[rxChannel % found.size()];
    block = graph.get_block<FpgaBlock>(id);
    block->checkVersion();

    const auto down = edgeOf(graph, rxRadio, "DDC"), up = edgeOf(graph, txRadio, "DUC");
    ddc = down.dst_blockid;
    duc = up.src_blockid;
    graph.connect(rxRadio, 0, ddc, 0);
    graph.connect(ddc, 0, id, FpgaBlock::SAMPLE_PORT);
    // One radio that both receives and transmits closes a loop, which the graph takes only with a back edge.
    graph.connect(id, 0, duc, 0, rxRadio == txRadio);
    graph.connect(duc, 0, txRadio, 0);
    frames = graph.create_tx_streamer(1, uhd::stream_args_t("sc16", "sc16"));
    graph.connect(frames, 0, id, FpgaBlock::FRAME_PORT);
    graph.commit();
  }

  /** What the core is built for. */
  void describe(Message& reply) const {
    reply.number("taps", block->read(FpgaBlock::MAX_TAPS)).number("clocks", block->read(FpgaBlock::CLOCKS));
    reply.number("dimensions", block->read(FpgaBlock::MAX_DIMENSIONS));
    reply.number("regionSamples", block->read(FpgaBlock::MAX_REGION_SAMPLES));
    reply.number("maxCommonDelaySamples", block->read(FpgaBlock::MAX_DELAY));
  }

 private:
  static uhd::rfnoc::graph_edge_t edgeOf(uhd::rfnoc::rfnoc_graph& graph, const uhd::rfnoc::block_id_t& radio,
                                         const std::string& converter) {
    for (const auto& edge : graph.enumerate_static_connections()) {
      const bool joins = edge.src_blockid == radio.to_string() || edge.dst_blockid == radio.to_string();
      const bool converts = (edge.src_blockid + edge.dst_blockid).find("/" + converter + "#") != std::string::npos;
      if (joins && converts && edge.src_port == 0 && edge.dst_port == 0) return edge;
    }
    throw std::runtime_error("its FPGA image has no " + radio.to_string() + " with a " + converter);
  }
};
