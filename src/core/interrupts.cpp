#include "core/interrupts.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

#include "core/errors.hpp"

namespace serenade {
namespace {

/// A process that does not wind up by itself, say in a collective call, ends after this.
constexpr unsigned kGraceSeconds = 10;

std::atomic<bool> stop_requested = false;
std::atomic<int> terminated_by = 0;

void on_signal(int signal) {
  if (signal == SIGUSR1) {
    stop_requested = true;
  } else if (terminated_by.exchange(signal) == 0) {
    alarm(kGraceSeconds);
  }
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  // Only termination cuts a blocking read short.
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, nullptr);
  action.sa_flags = 0;
  sigaction(SIGTERM, &action, nullptr);
  sigaction(SIGINT, &action, nullptr);
  // A closed pipe or a file size limit is then a failed write, which is reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool is_stop_requested() {
  return stop_requested.load(std::memory_order_relaxed);
}

int terminating_signal() {
  return terminated_by.load(std::memory_order_relaxed);
}

void throw_if_terminated() {
  if (const int signal = terminating_signal(); signal != 0) {
    throw system_failure("interrupted by {}", signal == SIGINT ? "SIGINT" : "SIGTERM");
  }
}

void die_by_terminating_signal() {
  std::signal(terminating_signal(), SIG_DFL);
  std::raise(terminating_signal());
  std::_Exit(128 + terminating_signal());
}

}  // namespace serenade
