// Drives a USRP for Fadebench. docs/stream-protocol.md lists the commands.
#include <csignal>
#include <iostream>
#include <uhd/version.hpp>

#include "fpga-radio.hpp"
#include "host-stream.hpp"
#include "tone.hpp"

template <typename Kind>
std::unique_ptr<Mode> make(Radio& radio, const Command& command) {
  return std::make_unique<Kind>(radio, command);
}

/** Each command here ends the mode that runs, and starts its own. */
const std::map<std::string, std::unique_ptr<Mode> (*)(Radio&, const Command&)> MODES = {
    {"stream", make<HostStream>},
    {"tone", make<Tone>},
};

class Bridge {
 public:
  void obey(const Command& command, Message& reply) {
    if (command.name == "open") {
      mode.reset();
      radio.reset();
      fpga.reset();
      if (FpgaRadio::isWanted(command)) return (fpga = std::make_unique<FpgaRadio>(command))->describe(reply);
      radio = std::make_unique<Radio>(command);
      return radio->describe(reply);
    }
    if (fpga) return fpga->obey(command, reply);
    if (!radio) throw std::invalid_argument("no device is open");
    if (command.name == "tune") radio->tune(command, reply);
    else if (command.name == "correct") radio->correct(command);
    else if (command.name == "capture") capture(command, reply);
    else if (command.name == "quiet") mode.reset();
    else if (MODES.count(command.name)) {
      mode.reset();
      mode = MODES.at(command.name)(*radio, command);
    } else throw std::invalid_argument("there is no command " + command.name);
  }

 private:
  // In this order, so that the mode ends before its radio.
  std::unique_ptr<Radio> radio;
  std::unique_ptr<Mode> mode;
  std::unique_ptr<FpgaRadio> fpga;

  void capture(const Command& command, Message& reply) {
    if (mode && !mode->allowsCapture()) throw std::invalid_argument("the receiver is in use");
    const auto samples = radio->capture(command.number("samples", 1, 1 << 20));
    reply.text("hex", hexOf(samples.data(), samples.size() * sizeof(Sample)));
  }
};

int main() {
  // Ctrl-C reaches the whole process group. The engine decides, and its end closes standard input.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  Message::claimOutput();
  Message("hello").number("protocol", PROTOCOL_VERSION).text("uhd", uhd::get_version_string()).send();
  Bridge bridge;
  for (std::string line; std::getline(std::cin, line);) {
    try {
      Message reply("done");
      bridge.obey(Command(line), reply);
      reply.send();
    } catch (const std::exception& error) {
      Message("refused").text("message", error.what()).send();
    }
  }
}
