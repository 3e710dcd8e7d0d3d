// The stand-in's analogue side: seeded impairments, UHD's corrections, and the way from TX to RX.
#pragma once
#include <algorithm>
#include <complex>
#include <random>
#include <uhd/types/device_addr.hpp>
#include <vector>

using Complex = std::complex<double>;
using Sample = std::complex<float>;
constexpr double TWO_PI = 6.283185307179586;

/** z → direct·z + mirror·conj(z) + offset */
struct Stage {
  Complex direct = 1, mirror = 0, offset = 0;

  /** UHD's form: I' = (1 + a)·I and Q' = Q + b·I for balance = a + jb; then the offset is added. */
  static Stage of(Complex balance, Complex offset) { return {1.0 + balance / 2.0, balance / 2.0, offset}; }

  Stage then(const Stage& next) const {
    return {next.direct * direct + next.mirror * std::conj(mirror),
            next.direct * mirror + next.mirror * std::conj(direct),
            next.direct * offset + next.mirror * std::conj(offset) + next.offset};
  }
};

struct Side {
  double loHz = 5.9e9, dspHz = 0, rateHz = 1e6, gainDb = 0;
  Complex leak, imbalance, dcCorrection, iqCorrection;

  /** A seed gives −30 to −24 dBc of each, against a tone of amplitude 0.7. Arguments replace single values. */
  void impair(const uhd::device_addr_t& args, const std::string& side, std::mt19937& random) {
    const auto draw = [&](const std::string& name, double least) {
      const double size = least * (1 + random() / 4294967296.0), angle = TWO_PI * random() / 4294967296.0;
      const Complex drawn = args.has_key("seed") ? std::polar(size, angle) : 0;
      return Complex(args.cast(side + name + "_re", drawn.real()), args.cast(side + name + "_im", drawn.imag()));
    };
    leak = draw("_dc", 0.0235);
    imbalance = draw("_iq", 0.067);
  }

  Stage transmitting() const { return Stage::of(iqCorrection, dcCorrection).then(Stage::of(imbalance, leak)); }
  Stage receiving() const { return Stage::of(imbalance, leak - dcCorrection).then(Stage::of(iqCorrection, 0)); }
};

/**
 * What the receiver hears of the transmitted samples x, from sample `first` on. The signal, its images and the
 * LO lines are mixed one by one, and one whose centre lies outside the sampled band is left out, as by a filter.
 */
inline void loopBack(const Side& tx, const Side& rx, double gain, long long first, const Sample* x, Sample* y,
                     size_t count) {
  const auto add = [&](Complex weight, double hz, int mirrored, bool constant) {
    if (weight == 0.0 || std::abs(hz += rx.dspHz) >= rx.rateHz / 2) return;
    const Complex step = std::polar(1.0, TWO_PI * hz / rx.rateHz);
    weight *= std::polar(1.0, TWO_PI * std::fmod(hz / rx.rateHz * first, 1));
    for (size_t i = 0; i < count; i++, weight *= step) {
      y[i] += Sample(constant ? weight : weight * Complex(mirrored % 2 ? std::conj(x[i]) : x[i]));
    }
  };
  const Stage out = tx.transmitting(), in = rx.receiving();
  const auto hear = [&](Complex weight, double hz, int mirrored, bool constant) {
    hz += tx.loHz - rx.loHz;
    add(gain * in.direct * weight, hz, mirrored, constant);
    add(gain * in.mirror * std::conj(weight), -hz, mirrored + 1, constant);
  };
  std::fill_n(y, count, 0);
  hear(out.direct, tx.dspHz, 0, false);
  hear(out.mirror, -tx.dspHz, 1, false);
  hear(out.offset, 0, 0, true);
  add(in.offset, 0, 0, true);
}

/** 16 bits, as on the wire. */
inline Sample quantise(Sample value) {
  const auto round = [](float part) { return std::nearbyint(std::clamp(part, -1.0f, 1.0f) * 32767) / 32767; };
  return {round(value.real()), round(value.imag())};
}
