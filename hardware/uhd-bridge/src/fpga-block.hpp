// The controller of the RFNoC block in hardware/fpga. docs/fpga.md lists its registers.
#pragma once
#include <algorithm>
#include <atomic>
#include <uhd/rfnoc/noc_block_base.hpp>
#include <uhd/rfnoc/registry.hpp>
#include <vector>

class FpgaBlock : public uhd::rfnoc::noc_block_base {
 public:
  static constexpr uint32_t NOC_ID = 0xFADEBE01, CORE_VERSION = 1;
  static constexpr size_t SAMPLE_PORT = 0, FRAME_PORT = 1;
  enum Register : uint32_t {
    VERSION = 0x00, MAX_TAPS = 0x04, MAX_DIMENSIONS = 0x08, MAX_REGION_SAMPLES = 0x0c, MAX_DELAY = 0x10,
    CLOCKS = 0x14, FIFO_WORDS = 0x18, BYPASS = 0x20, CLEAR = 0x24, TAPS = 0x28, DIMENSIONS = 0x2c,
    REGION_SAMPLES = 0x30, UNTIL_REGION = 0x34, BASIS_ADDRESS = 0x38, BASIS_DATA = 0x3c, PLAYED_REGIONS = 0x40,
    FILL_WORDS = 0x44, UNDERRUNS = 0x48, LATE = 0x4c, REJECTED = 0x50, INPUT_CLIPPED = 0x54,
    OUTPUT_CLIPPED = 0x58, INPUT_POWER = 0x5c, OUTPUT_POWER = 0x60,
  };
  /** The radios tell their neighbour, as there is no streamer to tell. */
  std::atomic<uint64_t> overflows{0}, underflows{0};

  /** Touches no register, so that a core of another version does not keep the host mode from opening. */
  explicit FpgaBlock(make_args_ptr args) : noc_block_base(std::move(args)) {
    using namespace uhd::rfnoc;
    // The frames have no sample rate, and both converters are set by hand.
    set_prop_forwarding_policy(forwarding_policy_t::DROP);
    set_action_forwarding_policy(forwarding_policy_t::DROP);
    set_mtu_forwarding_policy(forwarding_policy_t::DROP);
    register_action_handler(ACTION_KEY_RX_EVENT, [this](const res_source_info&, action_info::sptr) { overflows++; });
    register_action_handler(ACTION_KEY_TX_EVENT, [this](const res_source_info&, action_info::sptr action) {
      const auto event = std::dynamic_pointer_cast<tx_event_action_info>(action);
      if (event && event->event_code != uhd::async_metadata_t::EVENT_CODE_BURST_ACK) underflows++;
    });
  }

  uint32_t read(Register address) { return regs().peek32(address); }

  void checkVersion() {
    const uint32_t version = read(VERSION);
    if (version == CORE_VERSION) return;
    throw std::runtime_error("its Fadebench block is of version " + std::to_string(version) +
                             ", and this release needs " + std::to_string(CORE_VERSION) + "; build the image again");
  }

  /** `basis` holds the functions one after the other, 1 being 2^16. Leaves the clock standing at region 0. */
  void load(uint32_t taps, uint32_t dimensions, const std::vector<uint32_t>& basis) {
    const uint32_t regionSamples = dimensions > 0 ? basis.size() / dimensions : 0;
    if (taps == 0 || regionSamples == 0 || regionSamples * dimensions != basis.size() || taps > read(MAX_TAPS) ||
        dimensions > read(MAX_DIMENSIONS) || regionSamples > read(MAX_REGION_SAMPLES)) {
      throw std::invalid_argument("the link does not fit the FPGA core");
    }
    silence();
    regs().multi_poke32({TAPS, DIMENSIONS, REGION_SAMPLES}, {taps, dimensions, regionSamples});
    for (size_t i = 0; i < basis.size(); i++) {
      if (i % regionSamples == 0) regs().poke32(BASIS_ADDRESS, i / regionSamples << 16);
      regs().poke32(BASIS_DATA, basis[i]);
    }
  }

  void silence() {
    regs().multi_poke32({BYPASS, CLEAR}, {0, 1});
    played = 0;
  }

  /** The core counts in 30 bits, so a far end is told in steps: call it again as the clock runs. */
  void runUntil(uint64_t region) { regs().poke32(UNTIL_REGION, std::min(region, played + REGION_MASK / 4) & REGION_MASK); }

  uint64_t playedRegions() { return played += (read(PLAYED_REGIONS) - played) & REGION_MASK; }

 private:
  static constexpr uint64_t REGION_MASK = (1 << 30) - 1;
  uint64_t played = 0;
};

UHD_STATIC_BLOCK(registerFpgaBlock) {
  using namespace uhd::rfnoc;
  registry::register_block_direct(
      FpgaBlock::NOC_ID, ANY_DEVICE, "Fadebench", false, CLOCK_KEY_GRAPH, "bus_clk",
      [](noc_block_base::make_args_ptr args) { return std::make_shared<FpgaBlock>(std::move(args)); });
}
