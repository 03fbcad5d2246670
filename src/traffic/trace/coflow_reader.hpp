// The rows of a coflow trace, in slots and cells.
#pragma once

#include <cstdint>
#include <vector>

#include "traffic/source.hpp"
#include "traffic/text/table_reader.hpp"

namespace serenade::traffic {

/// A flow from every mapper to every reducer.
struct Coflow {
  struct Reducer {
    ShortPort port;
    std::uint64_t cells;  // from each mapper; above 0
  };

  Slot slot = 0;
  std::vector<ShortPort> mappers;
  std::vector<Reducer> reducers;

  [[nodiscard]] std::size_t flows() const { return mappers.size() * reducers.size(); }
};

class CoflowReader {
 public:
  /// Reads the "ports coflows" row, on which `table` stands.
  CoflowReader(TableReader& table, const Spec& spec);

  [[nodiscard]] Port ports() const { return ports_; }

  /// Reads the next coflow that has any cells; false at the end.
  bool next(Coflow& coflow);

 private:
  void read_row(Coflow& coflow);
  Slot read_arrival(std::string_view field);
  Coflow::Reducer read_reducer(std::string_view field, std::size_t mappers);

  TableReader& table_;
  std::uint64_t cell_bytes_;
  double line_rate_gbps_;
  Port ports_ = 0;
  std::uint64_t promised_ = 0;
  std::uint64_t read_ = 0;
  double latest_ms_ = 0;
};

}  // namespace serenade::traffic
