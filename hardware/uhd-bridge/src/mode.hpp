#pragma once
#include <atomic>
#include <functional>
#include <thread>
#include <vector>

#include "control.hpp"

/** What the transmitter is doing. One mode runs at a time, and its destructor leaves the transmitter quiet. */
class Mode {
 public:
  virtual ~Mode() = default;
  /** Whether the receiver is free for a capture. */
  virtual bool allowsCapture() const { return false; }

 protected:
  std::atomic<bool> running{true};

  /** A thread that throws stops the mode, and the engine is told why. */
  void spawn(std::function<void()> work) {
    threads.emplace_back([this, work] {
      try {
        work();
      } catch (const std::exception& error) {
        if (running.exchange(false)) Message("failed").text("message", error.what()).send();
      }
    });
  }

  /** For the derived destructor, since the threads use its members. */
  void join() {
    running = false;
    for (auto& thread : threads) thread.join();
  }

 private:
  std::vector<std::thread> threads;
};
