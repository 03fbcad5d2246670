// Feeds any bytes to the traffic readers. They must refuse them with a usage error before the run,
// or give well-formed arrivals that survive a checkpoint. The last two bytes choose the options.
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "serenade/error.hpp"
#include "traffic/source.hpp"

namespace serenade::traffic {
namespace {

void require(bool holds, const char* claim) {
  if (!holds) {
    std::fprintf(stderr, "not true: %s\n", claim);
    std::abort();
  }
}

std::string file_holding(const std::uint8_t* data, std::size_t size) {
  static const int descriptor = memfd_create("traffic", 0);
  require(ftruncate(descriptor, 0) == 0 &&
              pwrite(descriptor, data, size, 0) == static_cast<ssize_t>(size),
          "the input is stored");
  return "/dev/fd/" + std::to_string(descriptor);
}

Spec spec_for(const std::string& file, unsigned form, unsigned options) {
  Spec spec{.slots = 7};
  spec.decimal_mark = std::array{"auto", "auto", "point", "comma"}[options & 3];
  if ((options & 4) != 0) {
    spec.ports = 2 + (options >> 5);
  }
  if (form % 8 < 3) {
    spec.trace = file;
    spec.trace_format = std::array{"auto", "cells", "coflow"}[form % 8];
    spec.cell_bytes = (options & 8) != 0 ? 1 : spec.cell_bytes;
    return spec;
  }
  spec.matrix = file;
  spec.matrix_format = std::array{"auto", "square", "labelled", "triples", "series"}[form % 8 - 3];
  if ((options & 8) != 0) {
    spec.burst = 2;
  }
  if ((options & 16) != 0) {
    spec.port_base = form >> 3 & 1;
  }
  return spec;
}

std::vector<Arrival> play(Source& source, std::size_t slots) {
  ArrivalBatch batch;
  source.next(slots, batch);
  std::vector<Arrival> cells;
  for (std::size_t slot = 0; slot < batch.slots(); ++slot) {
    Port lowest = 0;
    for (const Arrival cell : batch[slot]) {
      require(cell.input >= lowest, "inputs rise within a slot");
      require(cell.input < source.ports() && cell.output < source.ports(), "ports are in range");
      lowest = cell.input + 1U;
      cells.push_back(cell);
    }
  }
  return cells;
}

void exercise(const Spec& spec) {
  std::unique_ptr<Source> source;
  try {
    source = open_source(spec);
  } catch (const Error& error) {
    require(error.code() == ExitCode::kUsage, "bad input is a usage error");
    return;
  }
  require(source->ports() >= 2 && source->ports() <= kMaxPorts, "N is in range");
  const double offered = source->cells_per_slot().value_or(1);
  require(offered > 0 && offered <= source->ports(), "the load is in range");
  play(*source, 3);
  Bytes saved;
  ByteWriter out(saved);
  source->save(out);
  const std::unique_ptr<Source> resumed = open_source(spec);
  ByteReader in(saved);
  resumed->restore(in);
  const std::size_t slots = source->ports() > 256 ? 1 : 20;
  require(play(*source, slots) == play(*resumed, slots), "a resumed source plays on unchanged");
}

}  // namespace
}  // namespace serenade::traffic

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace serenade::traffic;
  if (size >= 2) {
    exercise(spec_for(file_holding(data, size - 2), data[size - 2], data[size - 1]));
  }
  return 0;
}
