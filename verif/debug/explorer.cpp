#include "verif/debug/explorer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "tb/machine/memory.hpp"

namespace txc {
namespace {

// What a sequence has asked for so far. The design may have refused any of it.
struct Prefix {
  struct Thread {
    int transaction = 0;  // 0 for none; else 1, or the VID
    unsigned lines = 0;   // that it has accessed
    bool has_peeked = false;
  };

  std::string text;
  int length = 0;
  int threads_used = 0;
  int lines_used = 0;
  std::vector<Thread> threads;

  // A step may be denied until a later one ends a transaction, so it is not waited for.
  [[nodiscard]] Prefix then(int thread, std::string_view step) const {
    Prefix longer = *this;
    longer.text += fmt::format("t{} {} & => any\nsettle\n", thread, step);
    longer.threads_used = std::max(threads_used, thread + 1);
    return longer;
  }
};

class Explorer {
 public:
  Explorer(const Exploration& bounds, const Config& config)
      : bounds_(bounds), protocol_(config.protocol) {
    // The lines share a set of each cache.
    const Addr stride = kLineBytes * std::max(config.l1.sets, config.l2.sets);
    start_.threads.resize(bounds.threads);
    for (int line = 0; line < bounds.lines; ++line)
      start_.text += fmt::format("let {:c} = {:#x}\n", 'A' + line, 0x1000 + line * stride);
    for (int thread = 0; thread < bounds.threads; ++thread) {
      if (has_vids()) start_.text += fmt::format("t{} mtx_init\n", thread);
      if (traits_of(protocol_).denies_requests)
        ending_ += fmt::format("t{} abort & => any\n", thread);
    }
  }

  void explore(const std::function<bool(const std::string&)>& visit) const {
    for (int length = 1; length <= bounds_.depth && extend(start_, length, visit);) ++length;
  }

 private:
  [[nodiscard]] bool has_vids() const { return traits_of(protocol_).keeps_versions; }

  bool extend(const Prefix& prefix, int length,
              const std::function<bool(const std::string&)>& visit) const {
    if (prefix.length == length) return visit(prefix.text + ending_);
    std::vector<Prefix> longer;
    for (int thread = 0; thread < std::min(prefix.threads_used + 1, bounds_.threads); ++thread) {
      for (const Prefix& entered : entrances(prefix, thread)) add_accesses(entered, thread, longer);
      add_evictions(prefix, thread, longer);
      add_endings(prefix, thread, longer);
    }
    return std::ranges::all_of(longer, [&](Prefix& next) {
      ++next.length;
      return extend(next, length, visit);
    });
  }

  // The prefixes after which the thread may make an access: in its present transaction, or in a new
  // one.
  [[nodiscard]] std::vector<Prefix> entrances(const Prefix& prefix, int thread) const {
    const int current = prefix.threads[thread].transaction;
    std::vector<Prefix> ways = {prefix};
    if (traits_of(protocol_).thread_transactions && current == 0)
      ways.emplace_back(prefix.then(thread, "begin")).threads[thread].transaction = 1;
    for (int vid = 0; has_vids() && vid <= bounds_.threads; ++vid) {
      if (vid == current) continue;
      Prefix& way = ways.emplace_back(prefix.then(thread, fmt::format("mtx_begin {}", vid)));
      way.threads[thread].transaction = vid;
      way.threads[thread].has_peeked = false;
    }
    return ways;
  }

  // Each store has a value of its own. Only validation by value tells the words of a line apart.
  void add_accesses(const Prefix& prefix, int thread, std::vector<Prefix>& longer) const {
    for (int line = 0; line < std::min(prefix.lines_used + 1, bounds_.lines); ++line) {
      const auto add = [&](const std::string& step) -> Prefix::Thread& {
        Prefix& next = longer.emplace_back(prefix.then(thread, step));
        next.lines_used = std::max(next.lines_used, line + 1);
        next.threads[thread].lines |= 1U << line;
        return next.threads[thread];
      };
      add(fmt::format("load {:c}", 'A' + line));
      add(fmt::format("store {:c} {}", 'A' + line, prefix.length + 1));
      if (traits_of(protocol_).validates_values)
        add(fmt::format("store {:c}+8 {}", 'A' + line, prefix.length + 1));
      if (has_vids() && prefix.threads[thread].transaction != 0)
        add(fmt::format("peek {:c}", 'A' + line)).has_peeked = true;
    }
  }

  static void add_evictions(const Prefix& prefix, int thread, std::vector<Prefix>& longer) {
    for (int line = 0; line < prefix.lines_used; ++line) {
      if ((prefix.threads[thread].lines >> line & 1) == 0) continue;
      for (const char* step : {"evict", "flush"})
        longer.push_back(prefix.then(thread, fmt::format("{} {:c}", step, 'A' + line)));
    }
  }

  void add_endings(const Prefix& prefix, int thread, std::vector<Prefix>& longer) const {
    const Prefix::Thread& state = prefix.threads[thread];
    if (state.transaction == 0) return;
    for (const std::string step : {"commit", "abort"}) {
      Prefix& next = longer.emplace_back(prefix.then(thread, has_vids() ? "mtx_" + step : step));
      next.threads[thread] = {.lines = state.lines};
    }
    if (state.has_peeked)
      longer.emplace_back(prefix.then(thread, "squash")).threads[thread].has_peeked = false;
  }

  Exploration bounds_;
  Protocol protocol_;
  Prefix start_;
  std::string ending_;
};

}  // namespace

void each_sequence(const Exploration& bounds, const Config& config,
                   const std::function<bool(const std::string& scenario)>& visit) {
  Explorer(bounds, config).explore(visit);
}

}  // namespace txc
