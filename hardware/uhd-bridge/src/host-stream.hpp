#pragma once
#include <uhd/utils/thread.hpp>
#include <utility>

#include "block-socket.hpp"
#include "level-meter.hpp"
#include "mode.hpp"
#include "radio.hpp"

/**
 * Sends received blocks to the engine, and transmits its answers a fixed number of samples later.
 * Without a socket it is the feed-through: each block is transmitted as it came.
 */
class HostStream : public Mode {
 public:
  HostStream(Radio& radio, const Command& command)
      : radio(radio),
        rx(radio.receiver()),
        tx(radio.transmitter()),
        rateHz(radio.usrp->get_rx_rate(radio.rxChannel)),
        blockSamples(command.number("blockSamples", 1, 1 << 20)),
        latencySamples(command.number("latencySamples", blockSamples, 1e9)) {
    if (command.has("socket")) {
      engine = std::make_unique<BlockSocket>(command.text("socket"), running);
      spawn([this] { transmitAnswers(); });
    } else {
      started = true;
    }
    spawn([this] { receive(); });
    spawn([this] { watch(); });
  }

  ~HostStream() override {
    join();
    try {
      radio.endBurst();
      report();
      rx.issue_stream_cmd(uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS);
      Block rest(blockSamples);
      uhd::rx_metadata_t metadata;
      for (int i = 0; i < 10000 && rx.recv(rest.samples(), blockSamples, metadata, 0.05) > 0; i++) continue;
    } catch (const std::exception&) {
      // A device that has gone is quiet already.
    }
  }

 private:
  static constexpr double SILENCE_S = 3;
  Radio& radio;
  uhd::rx_streamer& rx;
  uhd::tx_streamer& tx;
  const double rateHz;
  const size_t blockSamples;
  const long long latencySamples;
  std::unique_ptr<BlockSocket> engine;
  LevelMeter input, output;
  std::atomic<bool> started{false};
  /** The device's time of sample 0, in samples. */
  std::atomic<long long> origin{-1};
  std::atomic<uint64_t> receivedSamples{0}, transmittedSamples{0}, overflows{0}, lostSamples{0};
  uint64_t underflows = 0, latePackets = 0, unlocks = 0;
  bool locked = true;

  void receive() {
    uhd::set_thread_priority_safe();
    while (running && !started) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (running) rx.issue_stream_cmd(uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS);
    Block block(blockSamples);
    while (running) {
      uhd::rx_metadata_t metadata;
      const size_t count = rx.recv(block.samples(), blockSamples, metadata, SILENCE_S);
      if (metadata.error_code == metadata.ERROR_CODE_OVERFLOW) overflows++;
      else if (metadata.error_code != metadata.ERROR_CODE_NONE) {
        throw std::runtime_error("the receiver has stopped: " + metadata.strerror());
      }
      if (count == 0) continue;
      const long long ticks = metadata.time_spec.to_ticks(rateHz);
      if (origin < 0) origin = ticks;
      // A restart may shift the decimator's phase, and with it the rounding, by a sample.
      const uint64_t first = std::max<long long>(ticks - origin, receivedSamples);
      lostSamples += first - receivedSamples;
      receivedSamples = first + count;
      block.header() = {Block::MAGIC, static_cast<uint32_t>(count), first};
      input.add(block.samples(), count);
      if (!engine) transmit(block);
      else if (!engine->write(block)) running = false;
    }
  }

  /** The engine starts the stream with an empty block. */
  void transmitAnswers() {
    uhd::set_thread_priority_safe();
    Block block(blockSamples);
    for (bool open = engine->acceptClient(); open && engine->read(block, blockSamples); started = true) {
      if (block.header().count > 0) transmit(block);
    }
    running = false;
  }

  /** Every block has its time, so that after an underflow the device drops what is late and the latency holds. */
  void transmit(Block& block) {
    const auto [magic, count, first] = block.header();
    output.add(block.samples(), count);
    if (first != transmittedSamples) radio.endBurst();
    uhd::tx_metadata_t metadata;
    metadata.has_time_spec = true;
    metadata.start_of_burst = first != transmittedSamples || first == 0;
    for (size_t sent = 0; sent < count && running; metadata.start_of_burst = false) {
      metadata.time_spec = uhd::time_spec_t::from_ticks(origin + first + sent + latencySamples, rateHz);
      sent += tx.send(block.samples() + sent, count - sent, metadata, 0.1);
    }
    transmittedSamples = first + count;
  }

  void watch() {
    while (running) {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      report();
    }
  }

  void report() {
    using Async = uhd::async_metadata_t;
    for (Async event; tx.recv_async_msg(event, 0);) {
      if (event.event_code == Async::EVENT_CODE_TIME_ERROR) latePackets++;
      else if (event.event_code != Async::EVENT_CODE_BURST_ACK) underflows++;
    }
    const bool wasLocked = std::exchange(locked, radio.isLocked());
    unlocks += wasLocked && !locked;
    Message status("status");
    status.number("receivedSamples", receivedSamples).number("transmittedSamples", transmittedSamples);
    status.number("overflows", overflows).number("lostSamples", lostSamples);
    status.number("underflows", underflows).number("latePackets", latePackets).number("unlocks", unlocks);
    input.take(status, "input");
    output.take(status, "output");
    status.send();
  }
};
