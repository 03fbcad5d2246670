// One side's nodes in the tree of prefix sums, on one rank.
#pragma once

#include <concepts>
#include <vector>

#include "core/tuning/hints.hpp"
#include "schedulers/serena/ports/layout/columns.hpp"
#include "schedulers/serena/ports/phases/rank.hpp"

namespace serenade::serena {

class TreeTable {
 public:
  /// A port's place, with its digit and its children as constants. The compiler then leaves out of
  /// each visit what only the other nodes do.
  struct Place {
    operator std::size_t() const { return place; }

    std::size_t place;
    unsigned digit;
    unsigned children;
  };

  template <typename Columns>
  struct Level {
    auto operator[](Place at) const {
      const std::size_t parent = at.place / RankTree::kRadix;
      return TreeNode<std::same_as<Columns, OutputColumns>>{first + static_cast<Port>(at.place),
                                                            is_unmatched(ports[at.place]),
                                                            ports.standing[at.place],
                                                            at.digit,
                                                            at.children,
                                                            parts[parent],
                                                            lower[parent]};
    }
    auto operator[](std::size_t place) const {
      const Port id = first + static_cast<Port>(place);
      return (*this)[Place{place, (id >> shift) % RankTree::kRadix,
                           RankTree::children(all_ports, shift, id)}];
    }

    const Columns& ports;
    Port first;
    Port all_ports;
    unsigned shift;
    TreeParts* parts;
    const TreeParts* lower;
  };

  TreeTable(PortRange ports, unsigned levels)
      : row_(ports.size() / RankTree::kRadix + 1), parts_(row_ * RankTree::height(levels)) {}

  template <typename Columns>
  Level<Columns> level(const Context& now, const Columns& ports, Port first) {
    TreeParts* const parts = parts_.data() + now.level * row_;
    return {ports,     first,
            now.ports, RankTree::shift(now),
            parts,     now.level == 0 ? parts : parts - row_};
  }

  /// Calls visit(place) for each of `ports` that is a node at this level, in order.
  template <typename Visit>
  [[gnu::always_inline]] static void for_each(const Context& now, PortRange ports, Visit visit) {
    compiled_both_ways(now.level == 0, [&] {
      const std::size_t stride = RankTree::stride(now);
      const std::size_t family = RankTree::kRadix * stride;
      const std::size_t first = ports.first;
      for (std::size_t parent = first & (0 - family); parent < ports.end; parent += family) {
        if (parent >= first && parent + family - stride < ports.end) [[likely]] {
          if (parent > kMaxPorts - RankTree::kRadix) {
            __builtin_unreachable();
          }
#pragma GCC unroll 4
          for (unsigned digit = 0; digit < RankTree::kRadix; ++digit) {
            visit(Place{parent + digit * stride - first, digit, RankTree::kRadix - 1});
          }
          continue;
        }
        for (std::size_t id = parent; id < std::min<std::size_t>(parent + family, ports.end);
             id += stride) {
          if (id >= first) {
            visit(id - first);
          }
        }
      }
    });
  }

 private:
  /// Only every fourth port is ever a parent.
  std::size_t row_;
  std::vector<TreeParts> parts_;
};

}  // namespace serenade::serena
