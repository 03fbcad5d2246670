// The tuned storage of what the inputs know, against a plain list for each input.
#include <gtest/gtest.h>

#include <tuple>

#include "core/random.hpp"
#include "schedulers/serena/ports/layout/met_inputs.hpp"
#include "schedulers/serena/ports/phases/discovery.hpp"

namespace serenade::serena {
namespace {

constexpr unsigned kIterations = 9;

auto parts_of(const KnowledgeSet& walk) {
  return std::tuple(walk.weight, walk.far(), walk.leader(), walk.heavy, walk.side);
}

/// Its far end is one of few, so that inputs meet them again.
KnowledgeSet random_walk(RandomSequence& random, std::size_t index, WalkForm form) {
  const Weight most = (Weight{1} << (form == WalkForm::kPacked ? 31 : 62)) / kIterations;
  return {static_cast<Weight>(random.next_below(2 * most)) - most,
          {static_cast<Port>(random.next_below(16) * 0x1111),
           static_cast<Port>(random.next_below(kMaxPorts))},
          form == WalkForm::kWideWithHeavy && random.next_below(9) == 0,
          static_cast<Side>(index % 2)};
}

/// The latest other walk that ends where the newest one downstream does, on each side.
std::uint32_t meeting_of(const std::vector<std::vector<KnowledgeSet>>& log, std::size_t input) {
  std::array<std::uint32_t, 2> found{};
  for (std::uint32_t count = 1; count <= log.size(); ++count) {
    for (const Side side : {kDown, kUp}) {
      if (log[count - 1][2 * input + side].far() == log.back()[2 * input].far() &&
          (count < log.size() || side == kUp)) {
        found[side] = count;
      }
    }
  }
  return found[kDown] | found[kUp] << 16;
}

void expect_plain_results(std::size_t inputs, WalkForm form, Vectors vectors) {
  RandomSequence random(inputs);
  KnowledgeTable table(inputs, kIterations, vectors);
  MetInputs met(inputs, kIterations, vectors);
  table.form = form;
  std::vector<std::vector<KnowledgeSet>> log;
  for (unsigned iteration = 0; iteration < kIterations; ++iteration) {
    log.emplace_back();
    for (std::size_t index = 0; index < 2 * inputs; ++index) {
      KnowledgeSet walk = random_walk(random, index, form);
      table.heard().set(index, walk);
      if (iteration == 0) {
        table.learnt(0).set(index, walk);
      } else {
        const KnowledgeSet& own = log[iteration - 1][index];
        walk.weight += own.weight;
        walk.names = {walk.far(), std::min(own.leader(), walk.leader())};
        walk.heavy |= own.heavy;
      }
      log.back().push_back(walk);
    }
    if (iteration != 0) {
      table.join_all(iteration, LaterIteration::join);
    }
    met.add(iteration, table.heard());
    for (std::size_t input = 0; input < inputs; ++input) {
      ASSERT_EQ(met.meetings()[input].bits, meeting_of(log, input));
    }
  }
  for (unsigned iteration = 0; iteration < kIterations; ++iteration) {
    for (std::size_t index = 0; index < 2 * inputs; ++index) {
      ASSERT_EQ(parts_of(KnowledgeLog(table, index / 2)[iteration][static_cast<Side>(index % 2)]),
                parts_of(log[iteration][index]));
    }
  }
}

TEST(KnowledgeLayout, JoinsAndMeetsAsPlainListsDoInEachFormAndAtEachLevel) {
  for (const Vectors vectors : {Vectors::kScalar, vectors_in_use}) {
    for (const WalkForm form : {WalkForm::kPacked, WalkForm::kWide, WalkForm::kWideWithHeavy}) {
      for (const std::size_t inputs : {1, 2, 31, 32, 33, 64, 301}) {
        SCOPED_TRACE(::testing::Message() << inputs << " inputs in form " << static_cast<int>(form)
                                          << " with " << name_of(vectors));
        expect_plain_results(inputs, form, vectors);
      }
    }
  }
}

}  // namespace
}  // namespace serenade::serena
