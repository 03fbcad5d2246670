#include "check/check.hpp"

#include <algorithm>

#include "check/trial.hpp"
#include "core/errors.hpp"
#include "core/interrupts.hpp"

namespace serenade::check {
namespace {

/// The ranks pool their outcomes after this many batches each, so that a failure ends them all.
constexpr std::uint64_t kBatchesPerPooling = 128;

void write_outcome(const Outcome& outcome, Bytes& bytes) {
  ByteWriter out(bytes);
  out.put(outcome.coverage);
  if (outcome.failure) {
    out.put(outcome.failure->batch);
    out.put_text(outcome.failure->text);
  }
}

void add_outcome(ByteView bytes, Outcome& total) {
  ByteReader in(bytes);
  total.coverage += in.get<Coverage>();
  if (!in.rest().empty()) {
    const auto batch = in.get<std::uint64_t>();
    if (!total.failure || batch < total.failure->batch) {
      total.failure = {batch, in.get_text()};
    }
  }
}

Outcome pool(const Outcome& own, fabric::Network& network) {
  Bytes bytes;
  write_outcome(own, bytes);
  Outcome total;
  for (const Bytes& part : network.gather(bytes)) {
    add_outcome(part, total);
  }
  bytes.clear();
  write_outcome(total, bytes);
  network.broadcast(bytes);
  total = {};
  add_outcome(bytes, total);
  return total;
}

/// The last batch, if the scope has too few.
Batch find_batch(const Scope& scope, std::uint64_t number) {
  Batch last;
  for_each_batch(scope, [&](const Batch& batch) {
    last = batch;
    return batch.number < number;
  });
  return last;
}

Outcome run_one_batch(const Scope& scope, std::uint64_t number) {
  const Batch batch = find_batch(scope, number);
  if (batch.number != number) {
    throw usage_error("--batch must be from 0 to {} with these options, not {}", batch.number,
                      number);
  }
  Outcome outcome;
  outcome.failure = run_batch(batch, outcome.coverage);
  return outcome;
}

}  // namespace

std::optional<Failure> run_batch(const Batch& batch, Coverage& coverage) {
  const Trial trial =
      (batch.suite == kWholeSlots ? whole_slot_trial : merge_trial)(batch, coverage);
  Cluster cluster(trial.settings, trial.recipe, batch.ranks, batch.random(Batch::Use::kDelivery));
  const auto failure = [&](Claim claim, const Error& error) {
    const ClaimInfo& info = kClaims[claim];
    const std::string source = *info.source == '\0' ? "" : fmt::format(" ({})", info.source);
    return Failure{batch.number, fmt::format("the claim \"{}\"{} fails: {}\nBatch {}, slot {}: {}",
                                             info.name, source, error.what(), batch.number,
                                             cluster.oldest_slot(), batch.description())};
  };
  try {
    cluster.run(batch.first_slot, batch.slots, *trial.script);
  } catch (const Violation& violation) {
    return failure(violation.claim(), violation);
  } catch (const Error& error) {
    if (error.code() != ExitCode::kMismatch) {
      throw;
    }
    return failure(kDelivery, error);
  }
  coverage.instances[batch.suite][batch.layout] += batch.slots;
  std::uint64_t& most_ports = coverage.most_ports[batch.suite];
  most_ports = std::max<std::uint64_t>(most_ports, batch.ports);
  coverage.cases[kDelivery] += cluster.packets();
  coverage.early_packets += cluster.early_packets();
  return std::nullopt;
}

Outcome run_check(const Scope& scope, fabric::Network& network, Log& log) {
  const std::uint64_t rank = network.rank();
  if (scope.batch) {
    return rank == fabric::kDriverRank ? run_one_batch(scope, *scope.batch) : Outcome{};
  }
  Outcome own;
  const std::uint64_t batches = find_batch(scope, ~std::uint64_t{0}).number + 1;
  const std::uint64_t ranks = network.size();
  for_each_batch(scope, [&](const Batch& batch) {
    throw_if_terminated();
    if (rank == fabric::kDriverRank) {
      log.progress("batch", batch.number, batches);
    }
    // Hashed, since the plan's own patterns would give some ranks all the slow batches.
    if (below(mix(batch.number), ranks) == rank && !own.failure) {
      own.failure = run_batch(batch, own.coverage);
    }
    return (batch.number + 1) % (kBatchesPerPooling * ranks) != 0 || !pool(own, network).failure;
  });
  return pool(own, network);
}

}  // namespace serenade::check
