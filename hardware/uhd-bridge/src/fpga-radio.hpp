// The FPGA mode. multi_usrp keeps its graph to itself, so this mode tunes the radios and converters directly.
#pragma once
#include <uhd/rfnoc/ddc_block_control.hpp>
#include <uhd/rfnoc/duc_block_control.hpp>
#include <uhd/rfnoc/radio_control.hpp>

#include "fpga-stream.hpp"
#include "radio.hpp"

class FpgaRadio {
 public:
  static bool isWanted(const Command& open) {
    const std::string place = explicitAddress(open).get("convolve", "host");
    if (place != "host" && place != "fpga") throw std::invalid_argument("convolve= must be host or fpga");
    return place == "fpga";
  }

  explicit FpgaRadio(const Command& open)
      : graph(graphOf(open)),
        route(*graph, open.number("rxChannel", 0, 15), open.number("txChannel", 0, 15)),
        rx(graph->get_block<uhd::rfnoc::radio_control>(route.rxRadio)),
        tx(graph->get_block<uhd::rfnoc::radio_control>(route.txRadio)),
        ddc(graph->get_block<uhd::rfnoc::ddc_block_control>(route.ddc)),
        duc(graph->get_block<uhd::rfnoc::duc_block_control>(route.duc)) {}

  ~FpgaRadio() {
    try {
      quiet();
      tx->set_tx_gain(tx->get_tx_gain_range(0).start(), 0);
    } catch (const std::exception&) {
      // The device has gone, and takes no more orders.
    }
  }

  void describe(Message& reply) const {
    const auto board = graph->get_mb_controller(0);
    reply.text("product", board->get_mboard_name()).text("serial", board->get_eeprom().get("serial", ""));
    reply.text("rxBoard", rx->get_fe_name(0, uhd::RX_DIRECTION)).text("rxSerial", serialOf(*rx, "rx_serial"));
    reply.text("txBoard", tx->get_fe_name(0, uhd::TX_DIRECTION)).text("txSerial", serialOf(*tx, "tx_serial"));
  }

  void obey(const Command& command, Message& reply) {
    if (command.name == "tune") tune(command, reply);
    else if (command.name == "correct") correct(command);
    else if (command.name == "core") route.describe(reply);
    else if (command.name == "frames") start(command);
    else if (command.name == "quiet") quiet();
    else throw std::invalid_argument("this needs the host mode; take convolve=fpga out of the device arguments");
  }

 private:
  /** A packet must be whole before it moves on, so its length adds to the latency. */
  static constexpr int PACKET_SAMPLES = 32;
  const uhd::rfnoc::rfnoc_graph::sptr graph;
  const FpgaRoute route;
  const uhd::rfnoc::radio_control::sptr rx, tx;
  const uhd::rfnoc::ddc_block_control::sptr ddc;
  const uhd::rfnoc::duc_block_control::sptr duc;
  std::unique_ptr<FpgaStream> stream;

  static uhd::rfnoc::rfnoc_graph::sptr graphOf(const Command& open) try {
    return uhd::rfnoc::rfnoc_graph::make(explicitAddress(open));
  } catch (const uhd::key_error& error) {
    if (std::string(error.what()).find("No RFNoC devices") != std::string::npos) throw noFpgaBlock();
    throw;
  }

  static std::string serialOf(uhd::rfnoc::radio_control& radio, const std::string& key) {
    const auto bytes = radio.get_db_eeprom()[key];
    return {bytes.begin(), bytes.end()};
  }

  void tune(const Command& command, Message& reply) {
    ddc->set_input_rate(rx->get_rate(), 0);
    duc->set_output_rate(tx->get_rate(), 0);
    reply.number("rxRateHz", ddc->set_output_rate(command.number("rateHz", 1), 0));
    reply.number("txRateHz", duc->set_input_rate(command.number("rateHz", 1), 0));
    rx->set_rx_antenna(command.text("rxAntenna"), 0);
    tx->set_tx_antenna(command.text("txAntenna"), 0);
    const double rxHz = command.number("rxHz", 0), txHz = command.number("txHz", 0);
    rx->set_rx_frequency(rxHz + command.number("rxIfHz"), 0);
    tx->set_tx_frequency(txHz + command.number("txIfHz"), 0);
    const double rxLoHz = rx->get_rx_frequency(0), txLoHz = tx->get_tx_frequency(0);
    reply.number("rxLoHz", rxLoHz).number("rxHz", rxLoHz - ddc->set_freq(rxLoHz - rxHz, 0));
    reply.number("txLoHz", txLoHz).number("txHz", txLoHz + duc->set_freq(txHz - txLoHz, 0));
    rx->set_rx_gain(command.number("rxGainDb"), 0);
    tx->set_tx_gain(command.number("txGainDb"), 0);
    for (int tries = 0; tries < 100 && !isLocked(); tries++) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    reply.number("rxGainDb", rx->get_rx_gain(0)).number("txGainDb", tx->get_tx_gain(0));
    reply.number("masterClockHz", rx->get_rate()).flag("locked", isLocked());
  }

  void correct(const Command& command) {
    using Value = std::complex<double>;
    const auto given = [&](const std::string& name, std::function<void(Value)> set) {
      if (command.has(name + "Re")) set({command.number(name + "Re", -1, 1), command.number(name + "Im", -1, 1)});
    };
    given("txDc", [&](Value value) { tx->set_tx_dc_offset(value, 0); });
    given("txIq", [&](Value value) { tx->set_tx_iq_balance(value, 0); });
    given("rxDc", [&](Value value) { rx->set_rx_dc_offset(value, 0); });
    given("rxIq", [&](Value value) { rx->set_rx_iq_balance(value, 0); });
  }

  bool isLocked() const {
    const auto has = [](const auto& names) { return std::count(names.begin(), names.end(), "lo_locked") > 0; };
    return (!has(rx->get_rx_sensor_names(0)) || rx->get_rx_sensor("lo_locked", 0).to_bool()) &&
           (!has(tx->get_tx_sensor_names(0)) || tx->get_tx_sensor("lo_locked", 0).to_bool());
  }

  /** The samples flow from now on; the block is silent until its clock starts. */
  void start(const Command& command) {
    quiet();
    stream = std::make_unique<FpgaStream>(route, command, [this] { return isLocked(); });
    // A packet with the time of its reception would be too late for the transmitter.
    rx->enable_rx_timestamps(false, 0);
    rx->set_property<int>("spp", PACKET_SAMPLES, 0);
    rx->issue_stream_cmd(uhd::stream_cmd_t::STREAM_MODE_START_CONTINUOUS, 0);
  }

  void quiet() {
    if (!stream) return;
    stream.reset();
    rx->issue_stream_cmd(uhd::stream_cmd_t::STREAM_MODE_STOP_CONTINUOUS, 0);
  }
};
