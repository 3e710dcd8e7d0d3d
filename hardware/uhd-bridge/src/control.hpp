// The control channel: tab-separated commands on standard input, one JSON object a line back.
#pragma once
#include <unistd.h>

#include <cmath>
#include <complex>
#include <cstdio>
#include <map>
#include <mutex>
#include <sstream>
#include <stdexcept>
#include <string>

constexpr int PROTOCOL_VERSION = 1;
using Sample = std::complex<float>;

class Command {
 public:
  std::string name;

  explicit Command(const std::string& line) {
    std::istringstream fields(line);
    std::getline(fields, name, '\t');
    for (std::string field; std::getline(fields, field, '\t');) {
      const size_t equals = field.find('=');
      if (equals != std::string::npos) values[field.substr(0, equals)] = field.substr(equals + 1);
    }
  }

  bool has(const std::string& key) const { return values.count(key) > 0; }

  const std::string& text(const std::string& key) const {
    if (!has(key)) throw std::invalid_argument(name + " needs " + key);
    return values.at(key);
  }

  double number(const std::string& key, double low = -1e12, double high = 1e12) const {
    std::istringstream digits(text(key));
    double value;
    if (digits >> value && digits.eof() && value >= low && value <= high) return value;
    throw std::invalid_argument(key + " cannot be " + text(key));
  }

 private:
  std::map<std::string, std::string> values;
};

class Message {
 public:
  explicit Message(const std::string& type) : json("{\"type\":" + quoted(type)) {}

  Message& text(const std::string& key, const std::string& value) { return add(key, quoted(value)); }
  Message& flag(const std::string& key, bool value) { return add(key, value ? "true" : "false"); }

  Message& number(const std::string& key, double value) {
    char digits[32];
    std::snprintf(digits, sizeof digits, "%.17g", std::isfinite(value) ? value : 0);
    return add(key, digits);
  }

  /** Takes standard output for messages alone; whatever UHD prints there goes to standard error. */
  static void claimOutput() {
    output = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }

  void send() const {
    static std::mutex mutex;
    const std::lock_guard<std::mutex> lock(mutex);
    std::fprintf(output, "%s}\n", json.c_str());
    std::fflush(output);
  }

 private:
  static inline FILE* output = stdout;
  std::string json;

  Message& add(const std::string& key, const std::string& value) {
    json += "," + quoted(key) + ":" + value;
    return *this;
  }

  static std::string quoted(const std::string& text) {
    std::string result = "\"";
    for (const char c : text) {
      if (c == '"' || c == '\\') result += '\\';
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return result + "\"";
  }
};

inline std::string hexOf(const void* data, size_t bytes) {
  std::string hex(2 * bytes, '0');
  for (size_t i = 0; i < bytes; i++) {
    const unsigned byte = static_cast<const unsigned char*>(data)[i];
    hex[2 * i] = "0123456789abcdef"[byte >> 4];
    hex[2 * i + 1] = "0123456789abcdef"[byte & 15];
  }
  return hex;
}
