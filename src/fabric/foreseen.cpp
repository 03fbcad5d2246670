#include "fabric/foreseen.hpp"

#include "core/errors.hpp"

namespace serenade::fabric {
namespace {

struct Imbalance {
  Address first;
  std::int64_t amount = 0;
  std::size_t ports = 0;
};

/// The ports where got minus due has the given sign.
Imbalance find_imbalance(const Site& site, int sign) {
  Imbalance found;
  for (const Role role : {kInput, kOutput, kController}) {
    const Tally& tally = site.tallies[role];
    for (Port place = 0; place < tally.range.size(); ++place) {
      const std::int64_t amount = (std::int64_t{tally.got[place]} - tally.due[place]) * sign;
      if (amount > 0 && found.ports++ == 0) {
        found.first = {role, tally.range.first + place};
        found.amount = amount;
      }
    }
  }
  return found;
}

}  // namespace

void reject_surplus(const Site& site, const std::string& step) {
  const Imbalance surplus = find_imbalance(site, 1);
  throw mismatch_error("slot {}, {}: {} got {} message{} more than it expects", site.context.slot,
                       step, name_of(surplus.first), surplus.amount,
                       surplus.amount == 1 ? "" : "s");
}

std::string describe_shortfall(const Site& site) {
  const Imbalance lack = find_imbalance(site, -1);
  return fmt::format("{} waits for {} message{}{}", name_of(lack.first), lack.amount,
                     lack.amount == 1 ? "" : "s",
                     lack.ports > 1 ? fmt::format(", and {} more ports wait", lack.ports - 1) : "");
}

}  // namespace serenade::fabric
