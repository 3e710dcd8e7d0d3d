// One receive and one transmit channel of a USRP: tuning, gains, corrections and single captures.
#pragma once
#include <algorithm>
#include <chrono>
#include <thread>
#include <uhd/usrp/multi_usrp.hpp>
#include <vector>

#include "control.hpp"

/** Arguments that name no device would make UHD search the whole network. */
inline uhd::device_addr_t explicitAddress(const Command& command) {
  const uhd::device_addr_t address(command.text("args"));
  for (const char* key : {"addr", "serial", "resource", "name", "type"}) {
    if (address.has_key(key) && !address[key].empty()) return address;
  }
  throw std::invalid_argument("the device arguments need one of addr, serial, resource, name and type");
}

class Radio {
 public:
  const size_t rxChannel, txChannel;
  const uhd::usrp::multi_usrp::sptr usrp;

  explicit Radio(const Command& command)
      : rxChannel(command.number("rxChannel", 0, 15)),
        txChannel(command.number("txChannel", 0, 15)),
        usrp(uhd::usrp::multi_usrp::make(explicitAddress(command))) {
    if (rxChannel >= usrp->get_rx_num_channels() || txChannel >= usrp->get_tx_num_channels()) {
      throw std::invalid_argument("it has " + std::to_string(usrp->get_rx_num_channels()) + " receive and " +
                                  std::to_string(usrp->get_tx_num_channels()) +
                                  " transmit channels, counted from 0");
    }
  }

  ~Radio() {
    try {
      usrp->set_tx_gain(usrp->get_tx_gain_range(txChannel).start(), txChannel);
    } catch (const std::exception&) {
      // The device has gone, and takes no more orders.
    }
  }

  void describe(Message& reply) const {
    const auto rx = usrp->get_usrp_rx_info(rxChannel), tx = usrp->get_usrp_tx_info(txChannel);
    reply.text("product", rx.get("mboard_id", "")).text("serial", rx.get("mboard_serial", ""));
    reply.text("rxBoard", rx.get("rx_subdev_name", "")).text("rxSerial", rx.get("rx_serial", ""));
    reply.text("txBoard", tx.get("tx_subdev_name", "")).text("txSerial", tx.get("tx_serial", ""));
  }

  /** Replies with what the device has made of each value. */
  void tune(const Command& command, Message& reply) {
    usrp->set_rx_rate(command.number("rateHz", 1), rxChannel);
    usrp->set_tx_rate(command.number("rateHz", 1), txChannel);
    usrp->set_rx_antenna(command.text("rxAntenna"), rxChannel);
    usrp->set_tx_antenna(command.text("txAntenna"), txChannel);
    // The LO lies one IF above the signal, and the FPGA's mixer makes up the difference.
    const auto rx = usrp->set_rx_freq({command.number("rxHz", 0), command.number("rxIfHz")}, rxChannel);
    const auto tx = usrp->set_tx_freq({command.number("txHz", 0), command.number("txIfHz")}, txChannel);
    usrp->set_rx_gain(command.number("rxGainDb"), rxChannel);
    usrp->set_tx_gain(command.number("txGainDb"), txChannel);
    for (int tries = 0; tries < 100 && !isLocked(); tries++) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    reply.number("rxRateHz", usrp->get_rx_rate(rxChannel)).number("txRateHz", usrp->get_tx_rate(txChannel));
    reply.number("rxHz", usrp->get_rx_freq(rxChannel)).number("txHz", usrp->get_tx_freq(txChannel));
    reply.number("rxLoHz", rx.actual_rf_freq).number("txLoHz", tx.actual_rf_freq);
    reply.number("rxGainDb", usrp->get_rx_gain(rxChannel)).number("txGainDb", usrp->get_tx_gain(txChannel));
    reply.number("masterClockHz", usrp->get_master_clock_rate()).flag("locked", isLocked());
  }

  /** Sets those that are given. A tune puts the values of UHD's own files back, so this comes after it. */
  void correct(const Command& command) {
    const auto value = [&](const std::string& name) {
      return std::complex<double>(command.number(name + "Re", -1, 1), command.number(name + "Im", -1, 1));
    };
    if (command.has("txDcRe")) usrp->set_tx_dc_offset(value("txDc"), txChannel);
    if (command.has("txIqRe")) usrp->set_tx_iq_balance(value("txIq"), txChannel);
    if (command.has("rxDcRe")) usrp->set_rx_dc_offset(value("rxDc"), rxChannel);
    if (command.has("rxIqRe")) usrp->set_rx_iq_balance(value("rxIq"), rxChannel);
  }

  /** A front end without the sensor counts as locked. */
  bool isLocked() const {
    const auto has = [](const std::vector<std::string>& names) {
      return std::find(names.begin(), names.end(), "lo_locked") != names.end();
    };
    return (!has(usrp->get_rx_sensor_names(rxChannel)) || usrp->get_rx_sensor("lo_locked", rxChannel).to_bool()) &&
           (!has(usrp->get_tx_sensor_names(txChannel)) || usrp->get_tx_sensor("lo_locked", txChannel).to_bool());
  }

  /** The first millisecond is dropped, while the filters settle. */
  std::vector<Sample> capture(size_t count) {
    const size_t settling = usrp->get_rx_rate(rxChannel) / 1000;
    std::vector<Sample> samples(settling + count);
    uhd::stream_cmd_t order(uhd::stream_cmd_t::STREAM_MODE_NUM_SAMPS_AND_DONE);
    order.num_samps = samples.size();
    receiver().issue_stream_cmd(order);
    for (size_t filled = 0; filled < samples.size();) {
      uhd::rx_metadata_t metadata;
      filled += receiver().recv(&samples[filled], samples.size() - filled, metadata, 3);
      if (metadata.error_code == metadata.ERROR_CODE_NONE) continue;
      rxStream.reset();
      throw std::runtime_error("the capture broke off: " + metadata.strerror());
    }
    samples.erase(samples.begin(), samples.begin() + settling);
    return samples;
  }

  // Made on first use, so that a mode which keeps the signal in the FPGA finds the radio unconnected.
  uhd::rx_streamer& receiver() {
    return *(rxStream ? rxStream : rxStream = usrp->get_rx_stream(streamOf(rxChannel)));
  }
  uhd::tx_streamer& transmitter() {
    return *(txStream ? txStream : txStream = usrp->get_tx_stream(streamOf(txChannel)));
  }

  void endBurst() {
    uhd::tx_metadata_t metadata;
    metadata.end_of_burst = true;
    transmitter().send("", 0, metadata);
  }

 private:
  uhd::rx_streamer::sptr rxStream;
  uhd::tx_streamer::sptr txStream;

  static uhd::stream_args_t streamOf(size_t channel) {
    uhd::stream_args_t args("fc32", "sc16");
    args.channels = {channel};
    return args;
  }
};
