#include "sim/regress/batch.hpp"

#include <fmt/format.h>

#include <csignal>
#include <future>
#include <mutex>
#include <nlohmann/json.hpp>
#include <numeric>

#include "sim/runs/progress.hpp"
#include "tb/support/files.hpp"
#include "tb/support/process.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

// These signals mean that a run has crashed. Any other comes from outside, such as a cluster's time
// limit.
constexpr std::array kCrashSignals = {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGTRAP};

// Runs the job in a child process. Returns its result object, with the job's name and replay
// command.
Json run_in_child(Job job, const StateFolder& state) {
  job.arguments.front() = kBatchJob;
  job.arguments.insert(job.arguments.begin() + 2, {"--json", "--failure-wave", "none"});
  const ProcessResult child = run_process(job.arguments, job.folder);
  if (job.keeps_errors) write_file(state.file_of(job.name, ".err"), child.err);

  if (child.status <= 1) {
    Json result = Json::parse(child.out);
    result["name"] = job.record.name;
    if (is_failure(result)) result["replay"] = job.record.replay;
    return result;
  }
  const int signal = child.status - 128;
  if (std::ranges::count(kCrashSignals, signal) != 0) {
    job.record.result.failure = fmt::format("txsim has crashed, with signal {}", signal);
    return result_object(job.record);
  }
  const std::string_view cause = signal > 0 ? "it was killed" : trim(child.err);
  throw InputError(fmt::format("{} has no result: {}", job.name, cause));
}

// Hands the runs that have no result yet to the worker threads.
class Dispatcher {
 public:
  explicit Dispatcher(const BatchOptions& options) : options_(options), state_(options.state) {}

  void add(std::uint64_t index, const std::string& name) {
    const std::uint64_t before = made_;
    state_.read_result(name, [this](const Json& result) { count(result); });
    if (made_ == before) waiting_.push_back(index);
    ++runs_;
  }

  void run(const std::function<Job(std::uint64_t)>& job_of_run) {
    std::vector<std::future<void>> workers;
    while (workers.size() < std::min<std::size_t>(options_.jobs, waiting_.size()))
      workers.push_back(std::async(std::launch::async, [&] { work(job_of_run); }));
    for (auto& worker : workers) worker.wait();
    show_progress("");
    for (auto& worker : workers) worker.get();
  }

 private:
  void work(const std::function<Job(std::uint64_t)>& job_of_run) {
    try {
      while (const std::optional<std::uint64_t> index = take()) {
        const Job job = job_of_run(*index);
        Json result = run_in_child(job, state_);
        job.accept(result);
        state_.save_result(job.name, result);
        count(result);
      }
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      next_ = waiting_.size();
      throw;
    }
  }

  void count(const Json& result) {
    const std::lock_guard lock(mutex_);
    ++made_;
    if (is_failure(result)) ++failures_;
  }

  std::optional<std::uint64_t> take() {
    const std::lock_guard lock(mutex_);
    show_progress(fmt::format("{}, {} failed", progress_bar(made_, runs_, "runs"), failures_));
    const bool is_late =
        options_.budget && std::chrono::steady_clock::now() - start_ >= *options_.budget;
    return next_ == waiting_.size() || is_late ? std::nullopt : std::optional(waiting_[next_++]);
  }

  const BatchOptions& options_;
  StateFolder state_;
  RunIndices waiting_;
  std::uint64_t runs_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

  std::mutex mutex_;
  std::size_t next_ = 0;
  std::uint64_t made_ = 0;
  std::uint64_t failures_ = 0;
};

}  // namespace

RunIndices all_runs(std::uint64_t runs) { return shard_of({}, runs, 1); }

RunIndices shard_of(const BatchOptions& options, std::uint64_t runs, std::uint64_t period) {
  // Runs are dealt round-robin, and each row starts one shard later. Otherwise one shard might get
  // only the slowest protocol.
  const std::uint64_t row = std::lcm(period, options.shards);
  RunIndices indices;
  for (std::uint64_t index = 0; index < runs; ++index) {
    if ((index + index / row) % options.shards + 1 == options.shard) indices.push_back(index);
  }
  return indices;
}

void run_batch(const BatchOptions& options, const RunIndices& indices, const RunNamer& name_of_run,
               const std::function<Job(std::uint64_t)>& job_of_run) {
  Dispatcher dispatcher(options);
  for (const std::uint64_t index : indices) dispatcher.add(index, name_of_run(index));
  dispatcher.run(job_of_run);
}

bool is_failure(const Json& result) {
  return result.at("result") != "pass" || result.value("partial", false);
}

void report_runs_left(std::uint64_t made, std::uint64_t runs) {
  if (made == runs) return;
  fmt::print(stderr,
             "txsim: the budget has left {} of {} runs; the same command goes on with them\n",
             runs - made, runs);
}

void report_runs_missing(std::uint64_t made, std::uint64_t runs, bool is_accepted,
                         const std::string& example) {
  const std::string lack =
      fmt::format("{} of {} runs have no result, such as {}", runs - made, runs, example);
  if (!is_accepted) throw InputError(lack + "; --partial accepts that");
  fmt::print(stderr, "txsim: {}\n", lack);
}

}  // namespace txc
