// The Verilated core as a process, for src/main/fpga/simulator.ts, which is built and versioned with it.
// Requests and answers are a count of 32-bit words, then the words. A request's first word is its code.
#include <cstdio>
#include <utility>
#include <vector>

#include "bench.hpp"

using Words = std::vector<uint32_t>;
enum Code { WRITE = 1, READ, FRAMES, FILTER, IDLE, RESET, STALL, TIMING, FORGET };

static Words obey(Bench& bench, const Words& request) {
  switch (request.at(0)) {
    case WRITE:
      for (size_t i = 2; i < request.size(); i++) bench.write(request[1], request[i]);
      return {};
    case READ:
      return {bench.read(request.at(1))};
    case FRAMES:
      bench.frameWords.insert(bench.frameWords.end(), request.begin() + 1, request.end());
      return {};
    case FILTER: {
      Words output(request.at(1));
      bench.filter(request.data() + 2, request.size() - 2, output.data(), output.size());
      return output;
    }
    case IDLE:
      bench.idle(request.at(1));
      return {};
    case RESET:
      bench.reset();
      return {};
    case STALL:
      bench.random.seed(request.at(1));
      bench.stalls = {request.at(2), request.at(3), request.at(4)};
      return {};
    case FORGET:
      bench.forgetFrames();
      return {};
    case TIMING:
      return {uint32_t(std::exchange(bench.longestLatencyClocks, 0)), uint32_t(bench.clocks)};
  }
  throw std::runtime_error("there is no such request");
}

int main() try {
  Bench bench;
  for (uint32_t count; std::fread(&count, 4, 1, stdin) == 1;) {
    Words request(count);
    if (std::fread(request.data(), 4, count, stdin) != count) break;
    const Words answer = obey(bench, request);
    count = answer.size();
    std::fwrite(&count, 4, 1, stdout);
    if (count > 0) std::fwrite(answer.data(), 4, count, stdout);
    std::fflush(stdout);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
