#pragma once
#include <condition_variable>
#include <deque>
#include <utility>

#include "block-socket.hpp"
#include "fpga-route.hpp"
#include "mode.hpp"

/**
 * Takes frames and the clock's end from the engine to the block, and tells the engine how far it has played.
 * The lead is longer than the FPGA's buffers, so the rest of it waits here.
 */
class FpgaStream : public Mode {
 public:
  FpgaStream(const FpgaRoute& route, const Command& command, std::function<bool()> isLocked)
      : block(*route.block),
        port(*route.frames),
        isLocked(isLocked),
        engine(command.text("socket"), running) {
    const uint32_t taps = command.number("taps", 1, 1024), dimensions = command.number("dimensions", 1, 32);
    const auto basis = wordsOf(command.text("basis"));
    block.load(taps, dimensions, basis);
    regionSamples = basis.size() / dimensions;
    framePairs = 1 + taps * dimensions;
    spawn([this] { listen(); });
    spawn([this] { sendFrames(); });
    spawn([this] { watch(); });
  }

  ~FpgaStream() override {
    join();
    try {
      report(block.playedRegions());
      block.silence();
    } catch (const std::exception&) {
      // A device that has gone is quiet already.
    }
  }

 private:
  using Frame = std::vector<std::complex<int16_t>>;
  static constexpr std::chrono::milliseconds POLL{5};
  static constexpr int POLLS_PER_STATUS = 10;
  static constexpr double FULL_SCALE_POWER = 1 << 30;
  FpgaBlock& block;
  uhd::tx_streamer& port;
  const std::function<bool()> isLocked;
  BlockSocket engine;
  size_t regionSamples, framePairs;
  std::mutex mutex;
  std::condition_variable arrived;
  std::deque<Frame> queue;
  std::atomic<bool> connected{false}, portFull{false};
  std::atomic<uint64_t> untilRegion{0}, unsentFrames{0};
  uint64_t unlocks = 0;
  bool locked = true;

  static std::vector<uint32_t> wordsOf(const std::string& hex) {
    std::vector<uint32_t> words(hex.size() / 8);
    for (size_t i = 0; i < words.size(); i++) words[i] = std::stoul(hex.substr(8 * i, 8), nullptr, 16);
    return words;
  }

  /** A block with words is a frame, and an empty one the clock's end. */
  void listen() {
    Block message(framePairs);
    for (connected = engine.acceptClient(); connected && engine.read(message, framePairs);) {
      if (message.header().count == 0) {
        untilRegion = message.header().firstSample;
        continue;
      }
      Frame frame(2 * message.header().count);
      for (size_t i = 0; i < frame.size(); i++) {
        uint32_t word;
        std::memcpy(&word, reinterpret_cast<const char*>(message.samples()) + 4 * i, 4);
        // An sc16 sample reaches a block with its real part in bits 31:16.
        frame[i] = {int16_t(word >> 16), int16_t(word)};
      }
      unsentFrames++;
      const std::lock_guard<std::mutex> lock(mutex);
      queue.push_back(std::move(frame));
      arrived.notify_one();
    }
    running = false;
  }

  void sendFrames() {
    while (running) {
      std::unique_lock<std::mutex> lock(mutex);
      if (!arrived.wait_for(lock, POLL, [this] { return !queue.empty(); })) continue;
      const Frame frame = std::move(queue.front());
      queue.pop_front();
      lock.unlock();
      for (size_t sent = 0; sent < frame.size() && running; portFull = sent < frame.size()) {
        sent += port.send(&frame[sent], frame.size() - sent, uhd::tx_metadata_t(), 0.01);
      }
      unsentFrames--;
    }
  }

  void watch() {
    uint64_t obeyed = 0, primed = 0;
    for (int poll = 0; running; poll++) {
      std::this_thread::sleep_for(POLL);
      const uint64_t played = block.playedRegions(), wanted = untilRegion;
      // A clock that stands starts one poll after the lead has left, or has filled the FPGA's buffers.
      obeyed = played < obeyed ? wanted : std::min(wanted, std::max(obeyed, primed));
      primed = unsentFrames == 0 || portFull ? wanted : 0;
      block.runUntil(obeyed);
      if (connected) tellEngine(played);
      if (poll % POLLS_PER_STATUS == 0) report(played);
      if (block.overflows > 0) throw std::runtime_error("the receiver has overflowed, and the FPGA's clock with it");
    }
  }

  void tellEngine(uint64_t played) {
    const uint32_t counts[] = {block.read(FpgaBlock::UNDERRUNS), block.read(FpgaBlock::LATE),
                               block.read(FpgaBlock::REJECTED), block.read(FpgaBlock::FILL_WORDS)};
    Block message(2);
    message.header() = {Block::MAGIC, 2, played};
    std::memcpy(static_cast<void*>(message.samples()), counts, sizeof counts);
    if (!engine.write(message)) running = false;
  }

  void report(uint64_t played) {
    const bool wasLocked = std::exchange(locked, isLocked());
    unlocks += wasLocked && !locked;
    Message status("status");
    for (const char* key : {"receivedSamples", "transmittedSamples"}) status.number(key, played * regionSamples);
    status.number("overflows", block.overflows).number("underflows", block.underflows).number("unlocks", unlocks);
    status.number("lostSamples", 0).number("latePackets", 0);
    status.number("inputPower", block.read(FpgaBlock::INPUT_POWER) / FULL_SCALE_POWER);
    status.number("outputPower", block.read(FpgaBlock::OUTPUT_POWER) / FULL_SCALE_POWER);
    status.number("inputClipped", block.read(FpgaBlock::INPUT_CLIPPED));
    status.number("outputClipped", block.read(FpgaBlock::OUTPUT_CLIPPED)).send();
  }
};
