#include "traffic/matrix/alias_tables.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "core/tuning/vectorize.hpp"

namespace serenade::traffic {
namespace {

constexpr std::uint64_t kLowHalf = 0xffff'ffff;

std::uint64_t bucket(double own_share, std::uint64_t own, std::uint64_t alias) {
  const auto chance = static_cast<std::uint64_t>(std::max(own_share, 0.0) * 0x1p32);
  return std::min(chance, kLowHalf) << 32 | alias << 16 | own;
}

/// The high half of `bits` picks a bucket, and the low half one of its two outputs.
[[gnu::always_inline]] inline Port pick(const std::uint64_t* buckets, std::uint64_t row,
                                        std::uint64_t bits) {
  const std::uint64_t chosen = buckets[(row & kLowHalf) + (((bits >> 32) * (row >> 32)) >> 32)];
  const std::uint64_t shift = (bits & kLowHalf) < chosen >> 32 ? 0 : 16;
  return static_cast<Port>(chosen >> shift & 0xffff);
}

void draw_slot(RandomStream arrivals, RandomStream destinations, const std::uint64_t* thresholds,
               const std::uint64_t* rows, const std::uint64_t* buckets, std::size_t ports,
               Port* __restrict outputs) {
  for (std::size_t input = 0; input < ports; ++input) {
    const Port idle = arrivals[input] >> 1 < thresholds[input] ? 0 : kNoPort;
    outputs[input] = idle | pick(buckets, rows[input], destinations[input]);
  }
}

}  // namespace

void AliasTables::build(Port ports, std::span<const Rate> rates, double unit, double scale) {
  rates_.assign(ports, 0);
  thresholds_.assign(ports, 0);
  rows_.assign(ports, 0);
  buckets_.assign(1, 0);
  while (!rates.empty()) {
    const Port input = rates.front().input;
    std::size_t count = 0;
    double total = 0;
    for (; count < rates.size() && rates[count].input == input; ++count) {
      total += rates[count].value / unit;
    }
    if (total > 0) {
      rates_[input] = std::min(total * scale, 1.0);
      thresholds_[input] = static_cast<std::uint64_t>(rates_[input] * 0x1p63);
      rows_[input] = count << 32 | buckets_.size();
      add_row(rates.first(count), unit, total);
    }
    rates = rates.subspan(count);
  }
}

void AliasTables::add_row(std::span<const Rate> row, double unit, double total) {
  const std::size_t first = buckets_.size();
  std::vector<double> shares;  // in buckets' worth
  std::vector<std::size_t> light;
  std::vector<std::size_t> heavy;
  for (const Rate& rate : row) {
    const double share = rate.value / unit / total * static_cast<double>(row.size());
    (share < 1 ? light : heavy).push_back(shares.size());
    shares.push_back(share);
    buckets_.push_back(bucket(1, rate.output, rate.output));
  }
  while (!light.empty() && !heavy.empty()) {
    const std::size_t taker = light.back();
    const std::size_t giver = heavy.back();
    light.pop_back();
    buckets_[first + taker] = bucket(shares[taker], row[taker].output, row[giver].output);
    shares[giver] -= 1 - shares[taker];
    if (shares[giver] < 1) {
      heavy.pop_back();
      light.push_back(giver);
    }
  }
}

Port AliasTables::destination(Port input, std::uint64_t bits) const {
  return pick(buckets_.data(), rows_[input], bits);
}

void AliasTables::draw(std::uint64_t seed, Slot slot, std::span<Port> outputs) const {
  vectorized([&] {
    draw_slot(RandomStream(seed, Purpose::kArrival, slot),
              RandomStream(seed, Purpose::kDestination, slot), thresholds_.data(), rows_.data(),
              buckets_.data(), outputs.size(), outputs.data());
  });
}

}  // namespace serenade::traffic
