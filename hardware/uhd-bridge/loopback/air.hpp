// The stand-in's clock and its two streams. README.md lists the device arguments.
#pragma once
#include <fcntl.h>
#include <unistd.h>

#include <condition_variable>
#include <deque>
#include <fstream>
#include <mutex>
#include <thread>
#include <uhd/stream.hpp>

#include "front-end.hpp"

class Air {
 public:
  std::mutex mutex;
  Side tx, rx;

  explicit Air(const uhd::device_addr_t& args)
      : args(args),
        realTime(args.has_key("real_time")),
        overflowAt(args.cast("overflow_at", NEVER)),
        underflowAt(args.cast("underflow_at", NEVER)),
        unlockAt(args.cast("unlock_at", NEVER)),
        silentAt(args.cast("silent_at", NEVER)),
        noise(std::pow(10, args.cast("noise_dbfs", -70.0) / 20) / std::sqrt(2)),
        loopGain(std::pow(10, args.cast("loop_db", -3.0) / 20)),
        random(args.cast("seed", 0u)) {
    tx.impair(args, "tx", random);
    rx.impair(args, "rx", random);
    if (args.has_key("tx_file")) txFile = open(args["tx_file"].c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0644);
    std::ifstream file(args.get("rx_file", ""), std::ios::binary);
    for (Sample sample; file.read(reinterpret_cast<char*>(&sample), sizeof sample);) input.push_back(quantise(sample));
  }

  ~Air() {
    writeState();
    if (txFile >= 0) close(txFile);
  }

  bool isLocked() {
    const Lock lock(mutex);
    return position < unlockAt;
  }

  void order(const uhd::stream_cmd_t& command) {
    const Lock lock(mutex);
    const bool continuous = command.stream_mode == command.STREAM_MODE_START_CONTINUOUS;
    const bool reading = command.stream_mode == command.STREAM_MODE_NUM_SAMPS_AND_DONE;
    wanted = continuous ? NEVER : reading ? command.num_samps : 0;
    zero = Clock::now() - durationOf(position);
    readings += reading;
  }

  size_t receive(Sample* samples, size_t count, uhd::rx_metadata_t& metadata, double timeoutS) {
    Lock lock(mutex);
    metadata.reset();
    if (wanted == 0 || position >= silentAt) {
      lock.unlock();
      std::this_thread::sleep_for(std::chrono::duration<double>(timeoutS));
      metadata.error_code = metadata.ERROR_CODE_TIMEOUT;
      return 0;
    }
    const long long behind = realTime ? now() - position : 0;
    if (position >= overflowAt || behind > BUFFER_S * rx.rateHz) {
      position += position >= overflowAt ? OVERFLOW_SAMPLES : behind;
      overflowAt = NEVER;
      metadata.error_code = metadata.ERROR_CODE_OVERFLOW;
      return 0;
    }
    count = std::min<long long>(count, wanted);
    const auto due = zero + durationOf(position + count);
    while (Clock::now() < due) changed.wait_until(lock, due);
    if (input.empty()) hearTransmitter(lock, samples, count);
    else for (size_t i = 0, at = position % input.size(); i < count; i++, at++) {
      samples[i] = input[at < input.size() ? at : at = 0];
    }
    metadata.has_time_spec = true;
    metadata.time_spec = uhd::time_spec_t::from_ticks(EPOCH + position, rx.rateHz);
    position += count;
    wanted -= count;
    return count;
  }

  size_t send(const Sample* samples, size_t count, const uhd::tx_metadata_t& metadata, double timeoutS) {
    Lock lock(mutex);
    if (metadata.has_time_spec) sendAt(metadata.time_spec.to_ticks(tx.rateHz) - EPOCH, samples, count);
    else if (count > 0) {
      const auto hasRoom = [this] { return queue.size() < QUEUE_SAMPLES; };
      // A sender that nobody listens to loses its samples, as it would to an antenna.
      if (!changed.wait_for(lock, std::chrono::duration<double>(timeoutS), hasRoom)) queue.clear();
      for (size_t i = 0; i < count; i++) queue.push_back(quantise(samples[i]));
      queueing = true;
      changed.notify_all();
    }
    inBurst = !metadata.end_of_burst;
    if (inBurst) return count;
    queue.clear();
    queueing = false;
    changed.notify_all();
    return count;
  }

  bool takeEvent(uhd::async_metadata_t& event) {
    const Lock lock(mutex);
    if (events.empty()) return false;
    event.event_code = events.front();
    events.pop_front();
    return true;
  }

 private:
  using Lock = std::unique_lock<std::mutex>;
  using Clock = std::chrono::steady_clock;
  static constexpr long long NEVER = 1LL << 60, EPOCH = 123456789, OVERFLOW_SAMPLES = 12345;
  static constexpr size_t QUEUE_SAMPLES = 16384;
  static constexpr double BUFFER_S = 0.1;

  const uhd::device_addr_t args;
  const bool realTime;
  long long overflowAt, underflowAt, unlockAt, silentAt;
  const float noise;
  const double loopGain;
  std::mt19937 random;
  std::condition_variable changed;
  std::vector<Sample> input, scratch;
  std::deque<Sample> queue;
  std::deque<uhd::async_metadata_t::event_code_t> events;
  Clock::time_point zero = Clock::now();
  long long position = 0, wanted = 0, readings = 0;
  bool inBurst = false, queueing = false, starved = false;
  int txFile = -1;

  Clock::duration durationOf(long long samples) const {
    return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(samples / rx.rateHz));
  }
  long long now() const { return std::chrono::duration<double>(Clock::now() - zero).count() * rx.rateHz; }

  void hearTransmitter(Lock& lock, Sample* samples, size_t count) {
    scratch.assign(count, 0);
    for (size_t filled = 0; filled < count && queueing;) {
      changed.wait(lock, [this] { return !queue.empty() || !queueing; });
      for (; filled < count && !queue.empty(); queue.pop_front()) scratch[filled++] = queue.front();
      changed.notify_all();
    }
    loopBack(tx, rx, loopGain, position, scratch.data(), samples, count);
    std::normal_distribution<float> normal(0, noise);
    for (size_t i = 0; i < count; i++) samples[i] = quantise(samples[i] + Sample{normal(random), normal(random)});
  }

  /** Like an X310: one underflow when the samples run out, then a time error for each late packet. */
  void sendAt(long long first, const Sample* samples, size_t count) {
    using Async = uhd::async_metadata_t;
    const bool late = first >= underflowAt || (realTime && first < now());
    if (first >= underflowAt) underflowAt = NEVER;
    if (late && !starved) events.push_back(Async::EVENT_CODE_UNDERFLOW);
    if ((starved = late)) return events.push_back(Async::EVENT_CODE_TIME_ERROR);
    if (txFile < 0) return;
    std::vector<Sample> rounded(count);
    std::transform(samples, samples + count, rounded.begin(), quantise);
    if (pwrite(txFile, rounded.data(), count * sizeof(Sample), first * sizeof(Sample)) < 0) {
      throw std::runtime_error("cannot write tx_file");
    }
  }

  /** The truth, for tests to judge by. */
  void writeState() const {
    std::ofstream file(args.get("state_file", ""));
    file.precision(17);
    file << std::boolalpha << "{\"readings\":" << readings << ",\"transmitting\":" << inBurst;
    const auto side = [&](const char* name, const Side& side, const Stage& whole) {
      file << ",\"" << name << "\":{\"loHz\":" << side.loHz << ",\"gainDb\":" << side.gainDb;
      for (const auto& [key, value] : {std::pair{"leak", side.leak}, {"imbalance", side.imbalance},
                                       {"dcCorrection", side.dcCorrection}, {"iqCorrection", side.iqCorrection}}) {
        file << ",\"" << key << "\":[" << value.real() << "," << value.imag() << "]";
      }
      const auto db = [&](Complex part) { return 20 * std::log10(std::abs(part / whole.direct) + 1e-15); };
      file << ",\"leakageDbfs\":" << db(whole.offset) << ",\"imageDbc\":" << db(whole.mirror) << "}";
    };
    side("tx", tx, tx.transmitting());
    side("rx", rx, rx.receiving());
    file << "}\n";
  }
};
