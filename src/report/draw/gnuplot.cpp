#include "report/draw/gnuplot.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "core/errors.hpp"
#include "core/interrupts.hpp"
#include "report/draw/plot_script.hpp"
#include "report/draw/tidy.hpp"
#include "report/text.hpp"

namespace serenade::report {
namespace {

/// A file without a name. Unlike a pipe, it cannot fill up while the other side waits.
class Spool {
 public:
  explicit Spool(const std::string& contents = "") : file_(std::tmpfile()) {
    if (!file_ ||
        std::fwrite(contents.data(), 1, contents.size(), file_.get()) != contents.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw system_failure("cannot write a temporary file for gnuplot: {}", std::strerror(errno));
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 1 << 14> buffer{};
    for (ssize_t got = 0; (got = ::pread(descriptor(), buffer.data(), buffer.size(),
                                         static_cast<off_t>(text.size()))) > 0;) {
      text.append(buffer.data(), got);
    }
    return text;
  }

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<std::FILE, Closer> file_;
};

/// What the script writes to standard output; empty if there is no gnuplot.
std::optional<std::string> run_gnuplot(const std::string& script) {
  const std::array streams{Spool(script), Spool(), Spool()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int number = 0; number < 3; ++number) {
    posix_spawn_file_actions_adddup2(&actions, streams[number].descriptor(), number);
  }
  std::string program = "gnuplot";
  std::string without_start_up_files = "--default-settings";
  const std::array<char*, 3> arguments{program.data(), without_start_up_files.data(), nullptr};
  pid_t child = 0;
  const int fault =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  // EACCES is also the answer when a folder on PATH is closed to this user.
  if (fault == ENOENT || fault == EACCES || fault == ENOTDIR) {
    return std::nullopt;
  }
  if (fault != 0) {
    throw system_failure("cannot start gnuplot: {}", std::strerror(fault));
  }
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  throw_if_terminated();
  if (status != 0) {
    const std::string words = streams[2].contents();
    const std::string_view said(words.data(), words.find_last_not_of(" \n") + 1);
    throw system_failure(
        "gnuplot failed: {}",
        said.empty() ? "it gave no reason" : shortened(said.substr(said.rfind('\n') + 1), 300));
  }
  return streams[1].contents();
}

}  // namespace

std::optional<Gnuplot> Gnuplot::find() {
  const std::optional<std::string> terminals =
      run_gnuplot("set print '-'\nif (GPVAL_VERSION >= 5.4) print ' '.GPVAL_TERMINALS.' '\n");
  if (!terminals || terminals->find(" svg ") == std::string::npos) {
    return std::nullopt;
  }
  return Gnuplot(terminals->find(" pdfcairo ") != std::string::npos);
}

Drawing Gnuplot::draw(const Plot& plot) const {
  const auto output = [&plot](Format format) {
    return run_gnuplot(script_of(plot, format)).value_or("");
  };
  return {tidy_svg(output(Format::kSvg), plot), makes_pdf_ ? tidy_pdf(output(Format::kPdf)) : ""};
}

}  // namespace serenade::report
