// Drives the Verilated core's ports, and holds it to the rules of AXI-Stream.
#pragma once
#include <algorithm>
#include <cstdint>
#include <deque>
#include <memory>
#include <random>
#include <stdexcept>

#include "Vfadebench_core.h"

class Bench {
 public:
  /** In how many clocks of 256 each stream's other end holds back. */
  struct Stalls {
    uint32_t input, frames, output;
  } stalls{};
  std::minstd_rand random;
  /** Words that are offered to the frame port while the clock runs. */
  std::deque<uint32_t> frameWords;
  uint64_t clocks = 0, longestLatencyClocks = 0;

  Bench() {
    // Every register and memory starts with noise, so that a missing reset shows.
    context.randReset(2);
    context.randSeed(1);
    core = std::make_unique<Vfadebench_core>(&context);
    reset();
  }

  void reset() {
    forgetFrames();
    core->s_sample_tvalid = core->m_sample_tready = core->reg_write = core->reg_read = 0;
    core->rst = 1;
    settle();
    edge();
    core->rst = 0;
    acceptedAt.clear();
    accepted = delivered = 0;
    outputWaits = false;
  }

  void forgetFrames() {
    frameWords.clear();
    core->s_frame_tvalid = 0;
  }

  void write(uint32_t address, uint32_t value) {
    core->reg_write_data = value;
    request(core->reg_write, address);
  }

  uint32_t read(uint32_t address) { return request(core->reg_read, address); }

  void idle(uint32_t count) {
    while (count--) tick();
  }

  /** Until `wanted` results have come. With fewer than `count`, the rest stay inside. */
  void filter(const uint32_t* input, size_t count, uint32_t* output, size_t wanted) {
    const uint64_t firstIn = accepted, firstOut = delivered;
    for (uint64_t movedAt = clocks; delivered - firstOut < wanted;) {
      if (!core->s_sample_tvalid && accepted - firstIn < count && !holdsBack(stalls.input)) {
        core->s_sample_tvalid = 1;
        core->s_sample_tdata = input[accepted - firstIn];
        core->s_sample_tlast = endsPacket(accepted);
      }
      core->m_sample_tready = !holdsBack(stalls.output);
      if (core->m_sample_tready && core->m_sample_tvalid) {
        output[delivered - firstOut] = core->m_sample_tdata;
        movedAt = clocks;
      }
      tick();
      if (clocks - movedAt > STUCK_CLOCKS) throw std::runtime_error("the core gives no output");
    }
    core->m_sample_tready = 0;
  }

 private:
  static constexpr uint64_t STUCK_CLOCKS = 100000;
  VerilatedContext context;
  std::unique_ptr<Vfadebench_core> core;
  std::deque<uint64_t> acceptedAt;
  uint64_t accepted = 0, delivered = 0;
  bool outputWaits = false;
  uint32_t waitingOutput = 0;

  static bool endsPacket(uint64_t sample) { return sample % 37 == 36; }
  bool holdsBack(uint32_t share) { return share > 0 && (random() >> 8) % 256 < share; }

  void settle() {
    core->clk = 0;
    core->eval();
  }

  void edge() {
    core->clk = 1;
    core->eval();
    clocks++;
  }

  uint32_t request(uint8_t& strobe, uint32_t address) {
    core->reg_address = address & 0xfffff;
    strobe = 1;
    tick();
    strobe = 0;
    if (!core->reg_ack) throw std::runtime_error("the core does not acknowledge a register");
    const uint32_t value = core->reg_read_data;
    tick();
    return value;
  }

  void tick() {
    if (!core->s_frame_tvalid && !frameWords.empty() && !holdsBack(stalls.frames)) {
      core->s_frame_tvalid = 1;
      core->s_frame_tdata = frameWords.front();
      frameWords.pop_front();
    }
    settle();
    const bool tookSample = core->s_sample_tvalid && core->s_sample_tready;
    const bool tookWord = core->s_frame_tvalid && core->s_frame_tready;
    if (tookSample) acceptedAt.push_back(clocks);
    checkOutput();
    edge();
    accepted += tookSample;
    if (tookSample) core->s_sample_tvalid = 0;
    if (tookWord) core->s_frame_tvalid = 0;
  }

  void checkOutput() {
    if (outputWaits && !(core->m_sample_tvalid && core->m_sample_tdata == waitingOutput)) {
      throw std::runtime_error("the core withdrew an output before it was taken");
    }
    outputWaits = core->m_sample_tvalid && !core->m_sample_tready;
    waitingOutput = core->m_sample_tdata;
    if (!core->m_sample_tvalid || outputWaits) return;
    if (acceptedAt.empty()) throw std::runtime_error("the core gave an output without an input");
    if (core->m_sample_tlast != endsPacket(delivered++)) throw std::runtime_error("the core moved a tlast");
    longestLatencyClocks = std::max(longestLatencyClocks, clocks - acceptedAt.front());
    acceptedAt.pop_front();
  }
};
