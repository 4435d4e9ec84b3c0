#include "sim/report.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultFormat = 1;
constexpr const char* kRow = "{:<{}}  {:<10} {:>5} {:>5} {:>10} {:>10} {:>8} {:>7} {:>7}  {}\n";

Json to_json(const RunRecord& run) {
  const RunResult& result = run.result;
  Json aborts;
  for (std::size_t cause = 0; cause < kCauseNames.size(); ++cause) {
    aborts[std::string(kCauseNames[cause])] = result.totals.aborts[cause];
  }
  Json object = {{"format", kResultFormat},
                 {"result", result.failure ? "fail" : "pass"},
                 {"name", run.name},
                 {"protocol", name_of(run.options.config.protocol)},
                 {"cores", run.options.config.cores},
                 {"seed", run.options.seed},
                 {"cycles", result.cycles},
                 {"accesses", result.totals.accesses},
                 {"commits", result.totals.commits},
                 {"fallbacks", result.totals.fallbacks},
                 {"aborts", aborts},
                 {"seconds", result.seconds},
                 {"counters", result.counters}};
  if (!run.paradigm.empty()) object["paradigm"] = run.paradigm;
  if (!run.waits.empty()) object["waits"] = run.waits;
  if (!run.options.history.empty()) object["history"] = run.options.history.string();
  if (!run.options.wave.empty()) object["wave"] = run.options.wave.string();
  if (result.failure) {
    object["message"] = *result.failure;
    object["replay"] = run.replay;
  }
  return object;
}

void flush_output() {
  if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
}

}  // namespace

void Report::add(const RunRecord& run) {
  if (!row_) row_ = Row{run.name, run.options.config};
  const RunResult& result = run.result;
  ++row_->runs;
  row_->cycles += result.cycles;
  row_->totals += result.totals;
  row_->seconds += result.seconds;
  if (result.failure && row_->failures++ == 0) {
    row_->first_failure = fmt::format("FAIL {}\n  replay: {}\n", *result.failure, run.replay);
  }
  if (json_) {
    progress("");
    fmt::print("{}\n", to_json(run).dump(-1, ' ', false, Json::error_handler_t::replace));
    flush_output();
  }
}

void Report::end_row() {
  if (!row_) return;
  const Row row = *std::exchange(row_, std::nullopt);
  runs_ += row.runs;
  failures_ += row.failures;
  progress("");
  if (!json_) {
    if (rows_++ == 0) {
      fmt::print(kRow, "name", name_width_, "protocol", "cores", "runs", "cycles", "accesses",
                 "commits", "aborts", "seconds", "result");
    }
    fmt::print(kRow, row.name, name_width_, name_of(row.config.protocol), row.config.cores,
               row.runs, row.cycles, row.totals.accesses, row.totals.commits,
               std::reduce(row.totals.aborts.begin(), row.totals.aborts.end()),
               fmt::format("{:.2f}", row.seconds),
               row.failures == 0 ? "pass"
               : row.runs == 1   ? "FAIL"
                                 : fmt::format("FAIL in {}", row.failures));
    flush_output();
  }
  fmt::print(stderr, "{}", row.first_failure);
}

int Report::finish() {
  end_row();
  if (rows_ > 1) fmt::print("{} runs, {} failed\n", runs_, failures_);
  flush_output();
  return failures_ == 0 ? 0 : 1;
}

void Report::progress(const std::string& text) {
  if (isatty(STDERR_FILENO) == 0 || (text.empty() && !progress_shown_)) return;
  fmt::print(stderr, "\r\x1b[K{}", text);
  progress_shown_ = !text.empty();
}

}  // namespace txc
