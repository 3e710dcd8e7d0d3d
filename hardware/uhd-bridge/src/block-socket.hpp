#pragma once
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <atomic>
#include <cstring>
#include <vector>

#include "control.hpp"

/** A header and its samples in one piece of memory, so that UHD and the socket use it in place. */
class Block {
 public:
  struct Header {
    uint32_t magic, count;
    uint64_t firstSample;
  };
  /** "FDBB" */
  static constexpr uint32_t MAGIC = 0x42424446;

  explicit Block(size_t capacity) : memory(capacity + sizeof(Header) / sizeof(Sample)) {}
  Header& header() { return *reinterpret_cast<Header*>(memory.data()); }
  Sample* samples() { return reinterpret_cast<Sample*>(&header() + 1); }
  size_t bytes() { return sizeof(Header) + header().count * sizeof(Sample); }

 private:
  std::vector<uint64_t> memory;
};

/** A Unix socket for one client. A call is false once the client has gone or `running` is false. */
class BlockSocket {
 public:
  BlockSocket(const std::string& path, const std::atomic<bool>& running) : path(path), running(running) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    if (path.size() >= sizeof address.sun_path) throw std::invalid_argument("the socket's path is too long");
    std::strcpy(address.sun_path, path.c_str());
    listener = socket(AF_UNIX, SOCK_STREAM, 0);
    if (bind(listener, reinterpret_cast<sockaddr*>(&address), sizeof address) == 0 && listen(listener, 1) == 0) return;
    const std::string cause = std::strerror(errno);
    close(listener);
    throw std::runtime_error("cannot listen on " + path + ": " + cause);
  }

  ~BlockSocket() {
    close(client);
    close(listener);
    unlink(path.c_str());
  }

  bool acceptClient() {
    if (!waitFor(listener, POLLIN) || (client = accept(listener, nullptr, nullptr)) < 0) return false;
    const int bytes = 8 << 20;
    setsockopt(client, SOL_SOCKET, SO_SNDBUF, &bytes, sizeof bytes);
    return true;
  }

  bool write(Block& block) { return move(::send, POLLOUT, &block.header(), block.bytes()); }

  bool read(Block& block, size_t capacity) {
    if (!move(::recv, POLLIN, &block.header(), sizeof(Block::Header))) return false;
    if (block.header().magic != Block::MAGIC || block.header().count > capacity) {
      throw std::runtime_error("the engine sent something other than a block of samples");
    }
    return move(::recv, POLLIN, block.samples(), block.header().count * sizeof(Sample));
  }

 private:
  const std::string path;
  const std::atomic<bool>& running;
  int listener = -1, client = -1;

  bool waitFor(int descriptor, short event) const {
    for (pollfd wanted{descriptor, event, 0}; running;) {
      if (poll(&wanted, 1, 50) > 0) return true;
    }
    return false;
  }

  template <typename Transfer>
  bool move(Transfer transfer, short event, void* data, size_t bytes) {
    for (size_t done = 0; done < bytes;) {
      const ssize_t moved = transfer(client, static_cast<char*>(data) + done, bytes - done, MSG_DONTWAIT);
      if (moved > 0) done += moved;
      else if (moved == 0 || (errno != EAGAIN && errno != EINTR) || !waitFor(client, event)) return false;
    }
    return true;
  }
};
