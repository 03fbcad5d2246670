// The knowledge of a rank's inputs, with a row for each iteration. The inputs work through the
// iterations together, so each iteration runs along two or three rows.
#pragma once

#include <array>
#include <vector>

#include "core/tuning/huge_pages.hpp"
#include "core/tuning/vectorize.hpp"
#include "schedulers/serena/ports/layout/walks.hpp"

namespace serenade::serena {

class KnowledgeTable {
 public:
  /// A row may be read this many inputs past its end.
  static constexpr std::size_t kSpare = 32;

  KnowledgeTable(std::size_t inputs, unsigned iterations, Vectors vectors = vectors_in_use);
  KnowledgeTable(const KnowledgeTable&) = delete;
  KnowledgeTable& operator=(const KnowledgeTable&) = delete;

  [[nodiscard]] Walks learnt(unsigned iteration) const { return in_form(rows_[iteration + 1]); }
  [[nodiscard]] Walks last() const { return in_form(last_); }
  /// The messages of the iteration under way. They come in any order, so they share one row that
  /// stays in the cache.
  [[nodiscard]] Walks heard() const { return in_form(rows_[0]); }

  /// Sets each walk of an iteration to join(that of the iteration before, the one heard). That must
  /// be LaterIteration::join, since packed walks have a version of it in vector instructions.
  template <typename Join>
  void join_all(unsigned iteration, Join join) const {
    const Walks known = learnt(iteration - 1);
    const Walks news = heard();
    const Walks joined = learnt(iteration);
    // A loop for each array, which the compiler turns into the best vector instructions.
    const auto for_each_walk = [&, walks = walks_](auto store) {
      SERENADE_INDEPENDENT_STEPS
#pragma GCC unroll 4
      for (std::size_t index = 0; index < walks; ++index) {
        store(index, join(known.get(index), news.get(index)));
      }
    };
    if (form == WalkForm::kPacked) {
      for (std::size_t index = join_packed(iteration); index < walks_; ++index) {
        joined.set(index, join(known.get(index), news.get(index)));
      }
      return;
    }
    for_each_walk([&](std::size_t index, auto walk) { joined.words[index] = walk.weight; });
    for_each_walk([&](std::size_t index, auto walk) { joined.names[index] = walk.names; });
    if (form == WalkForm::kWideWithHeavy) {
      for_each_walk([&](std::size_t index, auto walk) { joined.heavy[index] = walk.heavy; });
    }
  }

  /// It may change before iteration 0.
  WalkForm form = WalkForm::kWide;

 private:
  /// Returns how many of the first walks it has done.
  [[nodiscard]] std::size_t join_packed(unsigned iteration) const;

  [[nodiscard]] Walks in_form(const Walks& row) const {
    return {row.words, row.names, row.heavy, form};
  }

  std::size_t walks_;
  Vectors vectors_;
  HugeVector<Weight> words_;
  HugeVector<Names> names_;
  std::vector<std::uint8_t> heavy_;
  std::array<Walks, kMaxLevels + 2> rows_{};
  Walks last_{};
};

/// One input's own column of the table.
class KnowledgeLog {
 public:
  KnowledgeLog(KnowledgeTable& table, std::size_t place) : table_(&table), place_(place) {}

  Knowledge operator[](unsigned iteration) const { return {table_->learnt(iteration), place_}; }
  /// That of the last iteration that there can be.
  [[nodiscard]] Knowledge last() const { return {table_->last(), place_}; }

 private:
  KnowledgeTable* table_;
  std::size_t place_;
};

}  // namespace serenade::serena
