#include "traffic/source.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "traffic/choice.hpp"
#include "traffic/limits.hpp"
#include "traffic/matrix/matrix_demand.hpp"
#include "traffic/patterns.hpp"
#include "traffic/random_source.hpp"
#include "traffic/trace/trace_source.hpp"

namespace serenade::traffic {
namespace {

constexpr Port kDefaultPorts = 16;

void check_ranges(const Spec& spec) {
  if (spec.ports && (*spec.ports < 2 || *spec.ports > kMaxPorts)) {
    throw usage_error("--ports must be from 2 to {}, not {}", kMaxPorts, *spec.ports);
  }
  if (std::isnan(spec.load) || spec.load <= 0 || spec.load > 1) {
    throw usage_error("--load must be above 0 and at most 1, not {}", spec.load);
  }
  if (spec.burst && (!std::isfinite(*spec.burst) || *spec.burst <= 0)) {
    throw usage_error("--burst must be a finite number above 0, not {}", *spec.burst);
  }
  if (spec.port_base && *spec.port_base > 1) {
    throw usage_error("--port-base must be 0 or 1, not {}", *spec.port_base);
  }
  if (spec.cell_bytes == 0 || spec.cell_bytes > kMaxCellBytes) {
    throw usage_error("--cell-bytes must be from 1 to {}, not {}", kMaxCellBytes, spec.cell_bytes);
  }
  if (!std::isfinite(spec.line_rate_gbps) || spec.line_rate_gbps <= 0) {
    throw usage_error("--line-rate must be a finite number above 0, not {}", spec.line_rate_gbps);
  }
}

void check_combination(const Spec& spec) {
  const Spec defaults;
  const bool matrix = !spec.matrix.empty();
  const bool trace = !spec.trace.empty();
  const auto refuse_if = [](bool nonsense, const char* message) {
    if (nonsense) {
      throw usage_error("{}", message);
    }
  };
  refuse_if(matrix && trace, "--matrix and --trace are both sources of traffic; give one");
  refuse_if(trace && spec.burst, "--burst does not apply to --trace, which fixes every arrival");
  refuse_if((matrix || trace) && spec.pattern != defaults.pattern,
            "--traffic does not apply to --matrix or --trace, which give the destinations");
  refuse_if(!matrix && spec.matrix_format != defaults.matrix_format,
            "--matrix-format needs --matrix");
  refuse_if(!matrix && spec.port_base, "--port-base needs --matrix; traces count ports from 0");
  refuse_if(!trace && spec.trace_format != defaults.trace_format, "--trace-format needs --trace");
  refuse_if(!trace && (spec.cell_bytes != defaults.cell_bytes ||
                       spec.line_rate_gbps != defaults.line_rate_gbps),
            "--cell-bytes and --line-rate need a coflow trace as --trace");
}

}  // namespace

std::unique_ptr<Source> open_source(const Spec& spec) {
  check_ranges(spec);
  check_combination(spec);
  const auto mark =
      choose<DecimalMark>("--decimal-mark", spec.decimal_mark, {"auto", "point", "comma"});
  if (!spec.trace.empty()) {
    return open_trace(spec, mark);
  }
  if (!spec.matrix.empty()) {
    return make_random_source(open_matrix(spec, mark), spec);
  }
  return make_random_source(
      make_pattern(spec.pattern, spec.ports.value_or(kDefaultPorts), spec.load), spec);
}

}  // namespace serenade::traffic
