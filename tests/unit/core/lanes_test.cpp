#include "core/tuning/lanes.hpp"

#include <gtest/gtest.h>

#include <cstring>
#include <vector>

#include "core/random.hpp"

namespace serenade {
namespace {

class Lanes : public ::testing::TestWithParam<Vectors> {
 protected:
  void SetUp() override {
    if (GetParam() > vectors_in_use) {
      GTEST_SKIP() << "needs " << name_of(GetParam());
    }
  }
};

TEST_P(Lanes, ListIndicesAndFillGapsAtEverySize) {
  RandomSequence random(1);
  for (Port size = 0; size <= 70; ++size) {
    std::vector<Port> values(size);
    std::array<std::vector<Port>, 2> expected;
    for (Port index = 0; index < size; ++index) {
      values[index] = static_cast<Port>(random.next_below(2) << random.next_below(32));
      expected[values[index] == 0 ? 1 : 0].push_back(index);
    }
    std::vector<Port> list;
    for (const bool of_zeros : {false, true}) {
      list.resize(size + kLanes);
      list.resize(list_indices(values, of_zeros, list.data(), GetParam()));
      EXPECT_EQ(list, expected[of_zeros ? 1 : 0]);
    }
    std::vector<Port> gapped = values;
    for (const Port index : list) {
      gapped[index] = kNoPort;
      values[index] = index;
    }
    list.resize(size + kLanes);
    fill_gaps(gapped, list.data(), GetParam());
    EXPECT_EQ(gapped, values);
  }
}

TEST_P(Lanes, PlaceEdgesInATableAndPadThemAtEverySize) {
  constexpr PortRange kRows{65'520, 65'536};
  RandomSequence random(4);
  for (Port size = 0; size <= 70; ++size) {
    std::vector<Edge> edges;
    std::vector<std::uint32_t> expected;
    for (Port at = 0; at < padded(size); ++at) {
      const auto row = static_cast<Port>(random.next_below(kRows.size()));
      const auto column = static_cast<Port>(random.next_below(kMaxPorts));
      if (at < size) {
        edges.push_back({shorten(kRows.first + row), shorten(column)});
      }
      expected.push_back(at < size ? row * kMaxPorts + column
                                   : kRows.size() * kMaxPorts + at % Port{kLanes});
    }
    std::vector<std::uint32_t> list(padded(size));
    place_in_table(edges, kRows, kMaxPorts, list.data(), GetParam());
    EXPECT_EQ(list, expected);
  }
}

TEST_P(Lanes, ListServedEdgesAtEverySize) {
  RandomSequence random(5);
  for (Port size = 0; size <= 70; ++size) {
    std::vector<Port> outputs(size);
    std::vector<std::uint32_t> lengths(size);
    std::vector<std::uint32_t> left(size);
    std::vector<Edge> expected;
    for (Port input = 0; input < size; ++input) {
      outputs[input] = static_cast<Port>(random.next_below(kMaxPorts));
      lengths[input] =
          static_cast<std::uint32_t>(random.next_below(3) << random.next_below(2) * 30);
      if (lengths[input] != 0) {
        left[input] = lengths[input] - 1;
        expected.push_back({shorten(input), shorten(outputs[input])});
      }
    }
    std::vector<Edge> list(size + kLanes);
    list.resize(list_served(outputs, lengths.data(), list.data(), GetParam()));
    EXPECT_EQ(list, expected);
    EXPECT_EQ(lengths, left);
  }
}

TEST_P(Lanes, ListEdgesAtEverySize) {
  RandomSequence random(3);
  for (Port size = 0; size <= 70; ++size) {
    std::vector<Port> outputs(size == 70 ? kMaxPorts : size, kNoPort);
    std::vector<Edge> expected;
    for (Port input = 0; input < outputs.size(); ++input) {
      if (random.next_below(2) == 0) {
        outputs[input] = static_cast<Port>(random.next_below(kMaxPorts));
        expected.push_back({shorten(input), shorten(outputs[input])});
      }
    }
    std::vector<Edge> list(outputs.size() + kLanes);
    list.resize(list_edges(outputs, list.data(), GetParam()));
    EXPECT_EQ(list, expected);
  }
}

TEST_P(Lanes, SplitRecordsKeepsOrderForEveryShape) {
  RandomSequence random(2);
  const PortRange range{30'000, kMaxPorts};
  for (const std::size_t bytes : {4, 8, 16}) {
    for (std::size_t offset = 0; offset < bytes; offset += 2) {
      std::vector<std::byte> records(bytes * random.next_below(50));
      for (std::byte& byte : records) {
        byte = static_cast<std::byte>(random.next());
      }
      std::array<std::vector<std::byte>, 2> expected;
      for (auto record = records.begin(); record != records.end(); record += bytes) {
        ShortPort port = 0;
        std::memcpy(&port, &record[offset], sizeof(port));
        std::vector<std::byte>& side = expected[port >= range.first ? 0 : 1];
        side.insert(side.end(), record, record + bytes);
      }
      std::vector<std::byte> rest(records.size() + kLanes * bytes);
      records.resize(split_records(records, {bytes, offset}, range, rest.data(), GetParam()));
      rest.resize(expected[1].size());
      EXPECT_EQ(records, expected[0]);
      EXPECT_EQ(rest, expected[1]);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutVectors, Lanes,
                         ::testing::Values(Vectors::kScalar, Vectors::kAvx2, Vectors::kAvx512),
                         [](auto named) { return name_of(named.param); });

}  // namespace
}  // namespace serenade
