#pragma once
#include <algorithm>

#include "control.hpp"

/** The level of bursts, and clipping, on one side of the converters. One thread adds, another takes. */
class LevelMeter {
 public:
  /** Also holds the samples within full scale, which not every converter of UHD does. */
  void add(Sample* samples, size_t count) {
    float strongest = 0;
    size_t clippedNow = 0;
    const size_t windows = (count + WINDOW_SAMPLES - 1) / WINDOW_SAMPLES;
    for (size_t window = 0; window < windows; window++) {
      const size_t start = count * window / windows;
      float* values = reinterpret_cast<float*>(samples + start);
      const size_t length = 2 * (count * (window + 1) / windows - start);
      float energy = 0;
      unsigned over = 0;
#pragma omp simd reduction(+ : energy, over)
      for (size_t i = 0; i < length; i++) {
        energy += values[i] * values[i];
        over += !(std::fabs(values[i]) < FULL_SCALE);
      }
      strongest = std::max(strongest, 2 * energy / length);
      for (size_t i = 0; over > 0 && i < length; i += 2) clippedNow += clip(values[i]) | clip(values[i + 1]);
    }
    const std::lock_guard<std::mutex> lock(mutex);
    power = std::max(power, strongest);
    clipped += clippedNow;
  }

  /** The strongest window's mean power since the last call, 1 being full scale, and all clipped samples. */
  void take(Message& message, const std::string& side) {
    const std::lock_guard<std::mutex> lock(mutex);
    message.number(side + "Power", power).number(side + "Clipped", clipped);
    power = 0;
  }

 private:
  static constexpr size_t WINDOW_SAMPLES = 1024;
  static constexpr float FULL_SCALE = 0.999f;
  std::mutex mutex;
  float power = 0;
  uint64_t clipped = 0;

  static int clip(float& value) {
    if (std::fabs(value) < FULL_SCALE) return 0;
    value = std::isnan(value) ? 0 : std::clamp(value, -1.0f, 1.0f);
    return 1;
  }
};
