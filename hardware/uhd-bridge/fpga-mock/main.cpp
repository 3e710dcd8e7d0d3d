// For the tests: the bridge's FPGA mode on a mock graph, with a steady input at -12 dBFS and no radios to tune.
// Device arguments: image=stock or image=newer, and lost_packet=N.
#include <csignal>
#include <iostream>

#include "../src/fpga-stream.hpp"
#include "graph.hpp"

/** The converters' clock, as fast as Verilator goes. */
class Signal : public Mode {
 public:
  explicit Signal(SharedBench& bench) {
    spawn([this, &bench] {
      std::vector<uint32_t> input(256, 8231 << 16), output(input.size());
      while (running) {
        while (bench.callers > 0) std::this_thread::sleep_for(std::chrono::microseconds(100));
        const std::lock_guard<std::mutex> lock(bench.mutex);
        bench.filter(input.data(), input.size(), output.data(), output.size());
      }
    });
  }
  ~Signal() override { join(); }
};

struct MockRadio {
  SharedBench bench;
  std::unique_ptr<MockGraph> graph;
  std::unique_ptr<FpgaRoute> route;
  std::unique_ptr<Mode> stream, signal;

  void obey(const Command& command, Message& reply) {
    if (command.name == "open") {
      graph = std::make_unique<MockGraph>(bench, command.text("args"));
      route = std::make_unique<FpgaRoute>(*graph, command.number("rxChannel"), command.number("txChannel"));
      reply.text("product", "simulated FPGA").text("connections", graph->log);
      for (const char* key : {"serial", "rxBoard", "rxSerial", "txBoard", "txSerial"}) reply.text(key, "mock");
    } else if (command.name == "tune") {
      for (const std::string side : {"rx", "tx"}) {
        reply.number(side + "RateHz", command.number("rateHz")).number(side + "Hz", command.number(side + "Hz"));
        reply.number(side + "LoHz", command.number(side + "Hz") + command.number(side + "IfHz"));
        reply.number(side + "GainDb", command.number(side + "GainDb"));
      }
      reply.number("masterClockHz", 200e6).flag("locked", true);
    } else if (command.name == "core") {
      route->describe(reply);
    } else if (command.name == "frames") {
      stream = std::make_unique<FpgaStream>(*route, command, [] { return true; });
      signal = std::make_unique<Signal>(bench);
    }
  }
};

int main() {
  std::signal(SIGPIPE, SIG_IGN);
  Message::claimOutput();
  Message("hello").number("protocol", PROTOCOL_VERSION).text("uhd", "mock").send();
  MockRadio radio;
  for (std::string line; std::getline(std::cin, line);) try {
      Message reply("done");
      radio.obey(Command(line), reply);
      reply.send();
    } catch (const std::exception& error) {
      Message("refused").text("message", error.what()).send();
    }
}
