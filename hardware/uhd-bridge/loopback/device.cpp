// A UHD device module, `type=loopback`, that stands in for an X310 with a UBX in the tests.
#include <uhd/cal/database.hpp>
#include <uhd/cal/iq_cal.hpp>
#include <uhd/device.hpp>
#include <uhd/property_tree.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/dboard_eeprom.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/utils/static.hpp>

#include "air.hpp"

namespace {
using namespace uhd;
constexpr size_t PACKET_SAMPLES = 1996;

struct Receiver : rx_streamer {
  const std::shared_ptr<Air> air;
  explicit Receiver(std::shared_ptr<Air> air) : air(air) {}
  size_t get_num_channels() const override { return 1; }
  size_t get_max_num_samps() const override { return PACKET_SAMPLES; }
  void issue_stream_cmd(const stream_cmd_t& command) override { air->order(command); }
  size_t recv(const buffs_type& buffers, size_t count, rx_metadata_t& metadata, double timeoutS, bool) override {
    return air->receive(static_cast<Sample*>(buffers[0]), count, metadata, timeoutS);
  }
};

struct Transmitter : tx_streamer {
  const std::shared_ptr<Air> air;
  explicit Transmitter(std::shared_ptr<Air> air) : air(air) {}
  size_t get_num_channels() const override { return 1; }
  size_t get_max_num_samps() const override { return PACKET_SAMPLES; }
  bool recv_async_msg(async_metadata_t& event, double) override { return air->takeEvent(event); }
  size_t send(const buffs_type& buffers, size_t count, const tx_metadata_t& metadata, double timeoutS) override {
    return air->send(static_cast<const Sample*>(buffers[0]), count, metadata, timeoutS);
  }
};

class Loopback : public device {
 public:
  explicit Loopback(const device_addr_t& args)
      : air(std::make_shared<Air>(args)),
        serial(args.get("serial", "LOOP01")),
        clockHz(args.cast("master_clock_rate", 200e6)),
        loadsCalFiles(!args.has_key("ignore-cal-file")) {
    _type = USRP;
    _tree = property_tree::make();
    _tree->create<std::string>("/name").set("Loopback");
    // UHD's calibration tools look for "X310" and "UBX", and Fadebench for "simulated".
    add<std::string>("name", "X310 (simulated)");
    usrp::mboard_eeprom_t eeprom;
    eeprom["serial"] = serial;
    add("eeprom", eeprom);
    add("tick_rate", clockHz);
    addSide("rx", air->rx, {"RX2", "TX/RX", "CAL"});
    addSide("tx", air->tx, {"TX/RX", "CAL"});
    create<stream_cmd_t>("rx_dsps/0/stream_cmd").add_coerced_subscriber([this](auto& order) { air->order(order); });
    add("rx_frontends/A/dc_offset/enable", false);
  }

  rx_streamer::sptr get_rx_stream(const stream_args_t&) override { return std::make_shared<Receiver>(air); }
  tx_streamer::sptr get_tx_stream(const stream_args_t&) override { return std::make_shared<Transmitter>(air); }
  bool recv_async_msg(async_metadata_t& event, double) override { return air->takeEvent(event); }

 private:
  const std::shared_ptr<Air> air;
  const std::string serial;
  const double clockHz;
  const bool loadsCalFiles;

  template <typename T>
  property<T>& create(const std::string& path) { return _tree->create<T>("/mboards/0/" + path); }

  template <typename T>
  void add(const std::string& path, const T& value) { create<T>(path).set(value); }

  /** A property that lands in `field`. */
  template <typename T>
  property<T>& bind(const std::string& path, T& field, std::function<T(const T&)> coerce = [](T x) { return x; }) {
    return create<T>(path).set_coercer(coerce).set(T(field)).add_coerced_subscriber([this, &field](const T& value) {
      const std::lock_guard<std::mutex> lock(air->mutex);
      field = value;
    });
  }

  void addSide(const std::string& xx, Side& side, const std::vector<std::string>& antennas) {
    const std::string dsp = xx + "_dsps/0/", rf = "dboards/A/" + xx + "_frontends/0/", fe = xx + "_frontends/A/";
    usrp::dboard_eeprom_t eeprom;
    eeprom.serial = serial;
    add("dboards/A/" + xx + "_eeprom", eeprom);
    add(xx + "_subdev_spec", usrp::subdev_spec_t("A:0"));
    add<std::string>(xx + "_codecs/A/name", "codec");
    create<int>(xx + "_codecs/A/gains");
    add(dsp + "rate/range", meta_range_t(clockHz / 1024, clockHz));
    bind<double>(dsp + "rate/value", side.rateHz,
                 [this](double hz) { return clockHz / std::clamp(std::round(clockHz / hz), 1.0, 1024.0); });
    add(dsp + "freq/range", meta_range_t(-clockHz / 2, clockHz / 2));
    bind(dsp + "freq/value", side.dspHz);
    add<std::string>(rf + "name", "UBX (simulated)");
    add<std::string>(rf + "connection", "IQ");
    add(rf + "antenna/options", antennas);
    create<std::string>(rf + "antenna/value").set(antennas[0]).add_coerced_subscriber([antennas](auto& name) {
      if (!std::count(antennas.begin(), antennas.end(), name)) throw std::invalid_argument("no antenna " + name);
    });
    add(rf + "bandwidth/range", meta_range_t(160e6, 160e6));
    add(rf + "bandwidth/value", 160e6);
    add(rf + "gains/PGA0/range", meta_range_t(0.0, 31.5, 0.5));
    bind(rf + "gains/PGA0/value", side.gainDb);
    create<sensor_value_t>(rf + "sensors/lo_locked").set_publisher([this] {
      return sensor_value_t("LO", air->isLocked(), "locked", "unlocked");
    });
    add(fe + "dc_offset/range", meta_range_t(-1.0, 1.0));
    auto& dc = bind<Complex>(fe + "dc_offset/value", side.dcCorrection, fixedPoint(xx == "tx" ? 23 : 29));
    auto& iq = bind<Complex>(fe + "iq_balance/value", side.iqCorrection, fixedPoint(17));
    add(rf + "freq/range", meta_range_t(10e6, 6e9));
    bind(rf + "freq/value", side.loHz).add_coerced_subscriber([this, xx, &dc, &iq](double loHz) {
      loadCalFile(xx + "_iq", loHz, iq);
      if (xx == "tx") loadCalFile("tx_dc", loHz, dc);
    });
  }

  static std::function<Complex(const Complex&)> fixedPoint(int bits) {
    const double scale = std::ldexp(1, bits);
    return [scale](Complex z) { return Complex(std::round(z.real() * scale), std::round(z.imag() * scale)) / scale; };
  }

  /** At every tune, as an X310 does, and with UHD's own reader and interpolation. */
  void loadCalFile(const std::string& key, double loHz, property<Complex>& correction) const {
    using namespace usrp::cal;
    if (!loadsCalFiles || !database::has_cal_data(key, serial)) return;
    correction.set(container::make<iq_cal>(database::read_cal_data(key, serial))->get_cal_coeff(loHz));
  }
};

device_addrs_t findLoopback(const device_addr_t& hint) {
  if (hint.get("type", "") != "loopback" || hint.has_key("absent")) return {};
  return {device_addr_t("type=loopback,serial=" + hint.get("serial", "LOOP01"))};
}
}  // namespace

UHD_STATIC_BLOCK(registerLoopback) {
  device::register_device(findLoopback, [](auto& args) { return std::make_shared<Loopback>(args); }, device::USRP);
}
