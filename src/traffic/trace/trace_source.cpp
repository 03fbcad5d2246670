#include "traffic/trace/trace_source.hpp"

#include <xxhash.h>

#include <algorithm>

#include "traffic/choice.hpp"
#include "traffic/text/columns.hpp"
#include "traffic/trace/cell_feed.hpp"
#include "traffic/trace/coflow_feed.hpp"

namespace serenade::traffic {
namespace {

enum class TraceFormat : std::uint8_t { kAuto, kCells, kCoflow };

/// A rehearsal stops here, so that opening a trace takes seconds at most.
constexpr std::uint64_t kMaxRehearsedCells = 200'000'000;

class TraceSource final : public Source {
 public:
  TraceSource(const Spec& spec, DecimalMark mark)
      : spec_(spec),
        format_(
            choose<TraceFormat>("--trace-format", spec.trace_format, {"auto", "cells", "coflow"})),
        mark_(mark),
        file_(spec.trace) {
    start();
    if (file_.regular()) {
      scan();
    } else if (!feed_->ports_stated()) {
      throw usage_error("{} is a pipe whose trace does not state its ports: give --ports",
                        file_.name());
    }
  }

  [[nodiscard]] Port ports() const override { return feed_->ports(); }
  [[nodiscard]] std::string description() const override {
    return feed_->kind() + (scanned_ ? fmt::format(" of {} cells and {} slots in {}",
                                                   scanned_->cells, scanned_->length, file_.name())
                                     : " streamed from " + file_.name());
  }
  [[nodiscard]] std::optional<Slot> length() const override {
    return scanned_ ? std::optional(scanned_->length) : std::nullopt;
  }
  [[nodiscard]] bool may_block() const override { return !file_.regular(); }
  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes = scanned_ ? scanned_->notes : feed_->notes();
    const Spec defaults;
    if (!has_coflows_ && (spec_.cell_bytes != defaults.cell_bytes ||
                          spec_.line_rate_gbps != defaults.line_rate_gbps)) {
      notes.push_back(file_.name() + " holds cells, so --cell-bytes and --line-rate are ignored");
    }
    return notes;
  }

  void next(std::size_t count, ArrivalBatch& batch) override {
    batch.clear();
    for (; count != 0; --count, ++slot_) {
      const std::optional<Slot> busy = feed_->next_busy();
      if (!busy && scanned_ && file_.hash() != scanned_->hash) {
        throw usage_error("{} has changed during the run", file_.name());
      }
      if (!busy && slot_ >= feed_->length()) {
        return;
      }
      cells_.clear();
      if (busy == slot_) {
        take(slot_);
        std::copy(cells_.begin(), cells_.end(), batch.open_slot(cells_.size()));
      }
      batch.close_slot(cells_.size());
    }
  }

  void save(ByteWriter& out) const override {
    out.put(slot_);
    out.put(played_hash_);
    out.put<std::uint64_t>(scanned_ ? scanned_->hash : 0);
  }

  /// Replays up to the saved slot, which also rebuilds the cells and flows that were waiting.
  void restore(ByteReader& in) override {
    slot_ = in.get<Slot>();
    const auto played_hash = in.get<std::uint64_t>();
    const auto file_hash = in.get<std::uint64_t>();
    const bool same_file = !scanned_ || file_hash == 0 || file_hash == scanned_->hash;
    auto busy = feed_->next_busy();
    for (; same_file && busy && *busy < slot_; busy = feed_->next_busy()) {
      take(*busy);
    }
    if (!same_file || played_hash_ != played_hash || (!busy && feed_->length() < slot_)) {
      throw usage_error("{} has changed since the checkpoint was written{}", file_.name(),
                        scanned_ ? "" : "; a pipe must be fed again from its start");
    }
  }

 private:
  struct Scanned {
    std::uint64_t hash;
    std::uint64_t cells;
    Slot length;
    std::vector<std::string> notes;
  };

  void start() {
    feed_.reset();
    stated_ = {};
    file_.rewind();
    table_.emplace(file_, mark_, [this](std::string_view comment, std::uint64_t line) {
      stated_.read(file_.name(), comment, line);
    });
    if (table_->at_end() && (stated_.slots.value_or(0) == 0 || format_ == TraceFormat::kCoflow)) {
      throw usage_error("{} {}", file_.name(),
                        table_->line() == 0 ? "is empty" : "has no rows of numbers");
    }
    const bool looks_like_coflows = table_->fields().size() == 2 && !stated_.recorded &&
                                    !find_columns(table_->header().names).slot &&
                                    !find_columns(table_->header().names).names_ports();
    has_coflows_ =
        format_ == TraceFormat::kCoflow || (format_ == TraceFormat::kAuto && looks_like_coflows);
    feed_ = has_coflows_ ? make_coflow_feed(*table_, spec_)
                         : make_cell_feed(file_.name(), *table_, stated_, spec_.ports);
  }

  void scan() {
    const bool within_limits = feed_->scan();
    scanned_ = {file_.hash(), feed_->cells(), feed_->length(), feed_->notes()};
    spec_.ports = feed_->ports();
    if (!within_limits) {
      start();
      for (std::uint64_t played = 0; played < kMaxRehearsedCells && !table_->at_end();
           played += cells_.size()) {
        feed_->take(cells_);
      }
    }
    start();
  }

  void take(Slot slot) {
    feed_->take(cells_);
    played_hash_ = XXH64(cells_.data(), cells_.size() * sizeof(Arrival), played_hash_ + slot);
  }

  Spec spec_;
  TraceFormat format_;
  DecimalMark mark_;
  InputFile file_;
  Directives stated_;
  std::optional<TableReader> table_;
  std::unique_ptr<Feed> feed_;
  bool has_coflows_ = false;
  std::optional<Scanned> scanned_;
  std::vector<Arrival> cells_;
  Slot slot_ = 0;
  std::uint64_t played_hash_ = 0;  // of every arrival before slot_
};

}  // namespace

std::unique_ptr<Source> open_trace(const Spec& spec, DecimalMark mark) {
  return std::make_unique<TraceSource>(spec, mark);
}

}  // namespace serenade::traffic
