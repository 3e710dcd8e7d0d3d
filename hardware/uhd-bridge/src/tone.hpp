#pragma once
#include <uhd/utils/math.hpp>

#include "mode.hpp"
#include "radio.hpp"

/** A test tone at an offset from the transmit frequency. */
class Tone : public Mode {
 public:
  Tone(Radio& radio, const Command& command) {
    const double turn = 2 * uhd::math::PI * command.number("offsetHz") / radio.usrp->get_tx_rate(radio.txChannel);
    const double amplitude = command.number("amplitude", 0, 1);
    std::vector<Sample> block(BLOCK_SAMPLES);
    std::complex<double> phasor = amplitude;
    const auto send = [&radio, block, phasor, step = std::polar(1.0, turn)]() mutable {
      for (Sample& sample : block) sample = Sample(phasor *= step);
      return radio.transmitter().send(block.data(), block.size(), uhd::tx_metadata_t(), 0.1);
    };
    // The first block leaves before the reply, so that a capture finds the tone on the air.
    std::function<size_t()> next = send;
    next();
    spawn([this, &radio, next] {
      while (running) next();
      radio.endBurst();
    });
  }

  ~Tone() override { join(); }
  bool allowsCapture() const override { return true; }

 private:
  static constexpr size_t BLOCK_SAMPLES = 2000;
};
