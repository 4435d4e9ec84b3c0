#include "sim/reports/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>
#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

#include "sim/reports/blame_report.hpp"
#include "sim/runs/progress.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultFormat = 1;
constexpr const char* kRow =
    "{:<{}}  {:<10} {:>5} {:>5} {:>10} {:>10} {:>8} {:>7} {:>9} {:>7}  {}\n";

Json time_object(const ThreadFigures& threads) {
  Json time;
  for (std::size_t activity = 0; activity < kActivityNames.size(); ++activity)
    time[std::string(kActivityNames[activity])] = threads.time[activity];
  return time;
}

Json histogram_object(const Histogram& histogram) {
  Json buckets = Json::object();
  for (const auto& [most, count] : histogram) buckets[std::to_string(most)] = count;
  return buckets;
}

// Like "capacity aborts: write buffer 12, L1 set 3".
void print_overflows(const RunResult& result) {
  constexpr std::string_view kPrefix = "aborts.capacity.";
  std::vector<std::string> parts;
  for (const auto& [name, count] : result.counters) {
    if (!name.starts_with(kPrefix) || count == 0) continue;
    const std::string what = replaced(name.substr(kPrefix.size()), "_", " ");
    parts.push_back(
        fmt::format("{} {}", what.starts_with('l') ? "L" + what.substr(1) : what, count));
  }
  if (!parts.empty()) fmt::print("  capacity aborts: {}\n", fmt::join(parts, ", "));
}

}  // namespace

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
}

std::string row_name(std::string name, const Assignments& swept) {
  for (const auto& [key, value] : swept) {
    if (key != "protocol" && key != "cores") name += fmt::format(" {}={}", key, value);
  }
  return name;
}

Json result_object(const RunRecord& run) {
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
  if (result.is_partial) object["partial"] = true;
  if (const std::optional<ThreadFigures>& threads = result.threads) {
    object["time"] = time_object(*threads);
    object["histograms"] = {{"length", histogram_object(threads->length)},
                            {"read_set", histogram_object(threads->read_set)},
                            {"write_set", histogram_object(threads->write_set)}};
    object["first_cycle"] = result.first_cycle;
  }
  if (result.profile) {
    object["profile"] = {{"cycles", result.profile->cycles},
                         {"skipped_cycles", result.profile->skipped_cycles},
                         {"model_seconds", result.profile->model_seconds}};
  }
  if (run.exit_status) object["exit_status"] = *run.exit_status;
  if (!run.inputs.empty()) object["inputs"] = run.inputs;
  if (!run.paradigm.empty()) object["paradigm"] = run.paradigm;
  for (const auto& [key, value] : run.swept) object["sweep"][key] = value;
  if (!run.waits.empty()) object["waits"] = run.waits;
  if (!run.options.history.empty()) object["history"] = run.options.history.string();
  if (!run.options.timeline.empty()) object["timeline"] = run.options.timeline.string();
  if (!run.options.wave.path.empty()) object["wave"] = run.options.wave.path.string();
  if (result.failure) {
    object["message"] = *result.failure;
    object["replay"] = run.replay;
  }
  return object;
}

RunRecord record_of(const Json& object) {
  RunRecord run{.name = object.at("name"), .options = {}, .replay = object.value("replay", "")};
  run.options.config.protocol = parse_protocol(object.at("protocol").get<std::string>());
  run.options.config.cores = object.at("cores");
  run.options.seed = object.at("seed");
  run.inputs = object.value("inputs", run.inputs);

  RunResult& result = run.result;
  if (object.at("result") != "pass") result.failure = object.at("message").get<std::string>();
  result.cycles = object.at("cycles");
  result.totals = {object.at("accesses"), object.at("commits"), object.at("fallbacks")};
  for (std::size_t cause = 0; cause < kCauseNames.size(); ++cause)
    result.totals.aborts.at(cause) = object.at("aborts").at(std::string(kCauseNames[cause]));
  result.seconds = object.at("seconds");
  object.at("counters").get_to(result.counters);
  return run;
}

void Report::add(const RunRecord& run) {
  if (!row_) row_ = Row{row_name(run.name, run.swept), run.options.config, run.executable};
  const RunResult& result = run.result;
  row_->runs += run.runs;
  row_->sum += result;
  if (result.failure && row_->failures++ == 0) {
    row_->first_failure = fmt::format("FAIL {}\n  replay: {}\n", *result.failure, run.replay);
  }
  if (json_) {
    show_progress("");
    Json object = result_object(run);
    if (blames_) add_blame(object, result.blame, run.executable);
    fmt::print("{}\n", object.dump(-1, ' ', false, Json::error_handler_t::replace));
    flush_output();
  }
}

std::string Report::Row::verdict() const {
  if (failures == 0) return "pass";
  return (runs == 1 ? "FAIL" : fmt::format("FAIL in {}", failures)) +
         (sum.is_partial ? ", partial" : "");
}

void Report::end_row() {
  if (!row_) return;
  const Row row = *std::exchange(row_, std::nullopt);
  runs_ += row.runs;
  failures_ += row.failures;
  show_progress("");
  if (!json_) {
    if (rows_++ == 0 || blames_) {
      fmt::print(kRow, "name", name_width_, "protocol", "cores", "runs", "cycles", "accesses",
                 "commits", "aborts", "fallbacks", "seconds", "result");
    }
    fmt::print(kRow, row.name, name_width_, name_of(row.config.protocol), row.config.cores,
               row.runs, row.sum.cycles, row.sum.totals.accesses, row.sum.totals.commits,
               std::reduce(row.sum.totals.aborts.begin(), row.sum.totals.aborts.end()),
               row.sum.totals.fallbacks, fmt::format("{:.2f}", row.sum.seconds), row.verdict());
    if (row.sum.threads) print_overflows(row.sum);
    if (blames_) print_blame(row.sum.blame, row.executable);
    if (const std::optional<Profile>& profile = row.sum.profile) {
      fmt::print("  the model alone takes {:.2f} seconds; of {} cycles in all, it skips {}\n",
                 profile->model_seconds, profile->cycles, profile->skipped_cycles);
    }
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

}  // namespace txc
