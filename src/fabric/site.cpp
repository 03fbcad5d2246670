#include "fabric/site.hpp"

#include <algorithm>
#include <numeric>

namespace serenade::fabric {
namespace {

using protocol::TreeNode;

/// Beyond this the receivers are out of the cache, and a loop that only delivers hides that better.
constexpr Port kMostPortsToHandOver = 2048;

template <typename Visit>
void for_each_tree_node(Site& site, Visit visit) {
  for (protocol::InputPort& input : site.inputs) {
    visit(input.id, input.tree);
  }
  for (protocol::OutputPort& output : site.outputs) {
    visit(output.id, output.tree);
  }
}

}  // namespace

Site::Site(const protocol::Context& shared, const Placement& where, int own_rank, bool sampled)
    : context(shared),
      placement(where),
      rank(own_rank),
      hands_over(where.ranks() == 1 && shared.settings.ports <= kMostPortsToHandOver),
      tallies{Tally(where.hosted(rank, kInput)), Tally(where.hosted(rank, kOutput)),
              Tally(where.hosted(rank, kController))},
      queues(shared.settings.ports, tallies[kInput].range, sampled),
      knowledge(std::size_t{shared.levels + 1} * tallies[kInput].range.size()),
      met(tallies[kInput].range.size()),
      inputs(tallies[kInput].range.size()),
      outputs(tallies[kOutput].range.size()),
      controllers(tallies[kController].range.size()),
      discovering(inputs.size()) {
  for (Port place = 0; place < inputs.size(); ++place) {
    protocol::InputPort& input = inputs[place];
    input.id = tallies[kInput].range.first + place;
    input.green = input.id;
    input.queues = {queues, input.id};
    input.log = {&knowledge[place], inputs.size()};
  }
  for (Port place = 0; place < outputs.size(); ++place) {
    outputs[place].id = tallies[kOutput].range.first + place;
  }
  RandomSequence random(0);
  for (Tally& tally : tallies) {
    tally.marks.resize(hands_over ? tally.range.size() : 0);
    std::generate(tally.marks.begin(), tally.marks.end(), [&random] { return random.next(); });
  }
  std::size_t parts = 0;
  for_each_tree_node(*this, [&](Port id, TreeNode& /*node*/) { parts += TreeNode::levels_of(id); });
  tree_parts.resize(parts);
  for_each_tree_node(*this, [&](Port id, TreeNode& node) {
    parts -= TreeNode::levels_of(id);
    node.parts = tree_parts.data() + parts;
  });
  for (protocol::Controller& controller : controllers) {
    const Port ports = shared.settings.ports;
    controller.best.resize(ports);
    controller.red.resize(ports);
    controller.green.resize(ports);
    controller.surplus.resize(ports);
    controller.green_owner.resize(ports);
    std::iota(controller.green.begin(), controller.green.end(), 0);
  }
}

}  // namespace serenade::fabric
