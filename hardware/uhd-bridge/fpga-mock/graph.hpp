// An RFNoC graph with UHD's mock block in it. The block's registers and frame port are the Verilated core's.
#pragma once
#include <thread>
#include <uhd/rfnoc/mock_block.hpp>

#include "../src/fpga-route.hpp"
#include "bench.hpp"

namespace rfnoc = uhd::rfnoc;

struct SharedBench : Bench {
  /** Lets the samples' thread stand back, as a mutex is not fair. */
  std::atomic<int> callers{0};
  std::mutex mutex;

  std::unique_lock<std::mutex> hold() {
    callers++;
    std::unique_lock<std::mutex> lock(mutex);
    callers--;
    return lock;
  }
};

struct CoreRegisters : rfnoc::mock_reg_iface_t {
  SharedBench& bench;
  uint32_t addedToVersion = 0;

  explicit CoreRegisters(SharedBench& bench) : bench(bench) {}

  void poke32(uint32_t address, uint32_t value, uhd::time_spec_t, bool) override {
    const auto lock = bench.hold();
    bench.write(address, value);
  }

  uint32_t peek32(uint32_t address, uhd::time_spec_t) override {
    const auto lock = bench.hold();
    return bench.read(address) + (address == FpgaBlock::VERSION ? addedToVersion : 0);
  }
};

struct FramePort : uhd::tx_streamer {
  SharedBench& bench;
  /** This packet, counted from 1, never arrives. */
  size_t lostPacket = 0, packets = 0;

  explicit FramePort(SharedBench& bench) : bench(bench) {}
  size_t get_num_channels() const override { return 1; }
  size_t get_max_num_samps() const override { return 64; }
  bool recv_async_msg(uhd::async_metadata_t&, double) override { return false; }

  size_t send(const buffs_type& buffers, size_t count, const uhd::tx_metadata_t&, double timeoutS) override {
    const auto* samples = static_cast<const std::complex<int16_t>*>(buffers[0]);
    size_t sent = 0;
    for (auto lock = bench.hold(); sent < count && bench.frameWords.empty();) {
      const size_t end = std::min(count, sent + get_max_num_samps());
      if (++packets == lostPacket) sent = end;
      for (; sent < end; sent++) {
        bench.frameWords.push_back(uint32_t(samples[sent].real()) << 16 | uint16_t(samples[sent].imag()));
      }
      bench.idle(get_max_num_samps());
    }
    if (sent < count) std::this_thread::sleep_for(std::chrono::duration<double>(timeoutS));
    return sent;
  }
};

struct MockGraph : rfnoc::rfnoc_graph {
  using Id = rfnoc::block_id_t;
  using Adapter = uhd::transport::adapter_id_t;
  std::shared_ptr<FpgaBlock> block;
  std::shared_ptr<FramePort> port;
  /** What has been asked of the graph. */
  std::string log;

  MockGraph(SharedBench& bench, const uhd::device_addr_t& args) : port(std::make_shared<FramePort>(bench)) {
    port->lostPacket = args.cast<size_t>("lost_packet", 0);
    if (args.get("image", "") == "stock") return;
    const auto registers = std::make_shared<CoreRegisters>(bench);
    registers->addedToVersion = args.get("image", "") == "newer";
    block = rfnoc::get_mock_block(FpgaBlock::NOC_ID, 2, 1, {}, 8000, rfnoc::ANY_DEVICE, registers).get_block<FpgaBlock>();
  }

  std::vector<Id> find_blocks(const std::string& hint) const override {
    return block && hint == "Fadebench" ? std::vector<Id>{Id("0/Fadebench#0")} : std::vector<Id>{};
  }
  rfnoc::noc_block_base::sptr get_block(const Id&) const override { return block; }

  std::vector<rfnoc::graph_edge_t> enumerate_static_connections() const override {
    std::vector<rfnoc::graph_edge_t> edges;
    for (const std::string side : {"0", "1"}) {
      const std::vector<std::string> ring = {"0/SEP#", "0/DUC#", "0/Radio#", "0/DDC#", "0/SEP#"};
      for (size_t i = 1; i < ring.size(); i++) {
        edges.emplace_back(0, 0, rfnoc::graph_edge_t::STATIC, true);
        edges.back().src_blockid = ring[i - 1] + side;
        edges.back().dst_blockid = ring[i] + side;
      }
    }
    return edges;
  }

  void connect(const Id& from, size_t, const Id& to, size_t input, bool back) override {
    log += from.to_string() + (back ? " back to " : " to ") + to.to_string() + ":" + std::to_string(input) + ", ";
  }
  void connect(uhd::tx_streamer::sptr, size_t, const Id& to, size_t input, Adapter) override {
    log += "host to " + to.to_string() + ":" + std::to_string(input) + ", ";
  }
  void commit() override { log += "commit"; }
  uhd::tx_streamer::sptr create_tx_streamer(size_t, const uhd::stream_args_t&) override { return port; }

  // The route needs none of these.
  bool has_block(const Id&) const override { return false; }
  bool is_connectable(const Id&, size_t, const Id&, size_t) override { return false; }
  void connect(const Id&, size_t, uhd::rx_streamer::sptr, size_t, Adapter) override {}
  void disconnect(const Id&, size_t, const Id&, size_t) override {}
  void disconnect(const std::string&) override {}
  void disconnect(const std::string&, size_t) override {}
  std::vector<Adapter> enumerate_adapters_from_src(const Id&, size_t) override { return {}; }
  std::vector<Adapter> enumerate_adapters_to_dst(const Id&, size_t) override { return {}; }
  std::vector<rfnoc::graph_edge_t> enumerate_active_connections() override { return {}; }
  void release() override {}
  uhd::rx_streamer::sptr create_rx_streamer(size_t, const uhd::stream_args_t&) override { return {}; }
  size_t get_num_mboards() const override { return 1; }
  std::shared_ptr<rfnoc::mb_controller> get_mb_controller(size_t) override { return {}; }
  bool synchronize_devices(const uhd::time_spec_t&, bool) override { return true; }
  uhd::property_tree::sptr get_tree() const override { return {}; }
};
