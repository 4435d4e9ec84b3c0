#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "tb/scenario.hpp"
#include "tb/scenario/words.hpp"
#include "tb/support/text.hpp"

namespace txc::syntax {
namespace {

constexpr Cycle kLongestWait = 1'000'000'000;
constexpr std::size_t kLongestStatement = 10'000;

const Choices kResults = {"ok", "abort", "error", "trap", "any"};

// Cuts "as NAME" off the end of a step, and returns the name if there is one.
std::string take_name(std::string& action) {
  const std::vector<std::string_view> given = words(action);
  if (given.size() < 3 || lowercase(given[given.size() - 2]) != "as") return "";
  std::string name(given.back());
  if (!is_name(name)) reject("'{}' is no name for a result", name);
  action.resize(given[given.size() - 2].data() - action.data());
  return name;
}

// A step's line: ACTION [&] [=> RESULTS] [&]
struct StepText {
  explicit StepText(std::string_view text) {
    text = without_ampersand(text);
    const std::size_t arrow = text.find("=>");
    action = tighten(without_ampersand(text.substr(0, arrow)));
    if (arrow != std::string_view::npos) results = text.substr(arrow + 2);
  }

  std::string_view without_ampersand(std::string_view part) {
    part = trim(part);
    if (background || !part.ends_with('&')) return part;
    background = true;
    return part.substr(0, part.size() - 1);
  }

  std::string action;
  std::string_view results = "ok";
  bool background = false;
};

class Parser {
 public:
  explicit Parser(Scenario& scenario) : scenario_(scenario) {}

  void parse_line(int line, std::string_view text) {
    line_ = line;
    text = trim(text.substr(0, text.find('#')));
    if (text.empty()) return;
    if (text.size() > kLongestStatement)
      reject("longer than the limit of {} bytes for a statement", kLongestStatement);
    const std::string_view first = words(text).front();
    const std::string keyword = lowercase(first);
    const std::string_view rest = trim(text.substr(first.size()));
    if (const std::optional<int> stepping = as_thread(first)) return step(*stepping, rest);
    if (keyword == "dma") return dma(rest);
    if (keyword == "machine") return machine(rest);
    if (keyword == "let") return let(rest);

    const std::string tight = tighten(rest);
    std::vector<std::string_view> all = words(tight);
    all.insert(all.begin(), first);
    if (keyword == "protocol") return protocol(all);
    if (keyword == "set") return set(all);
    if (keyword == "seed") return seed(all);
    if (keyword == "init") return init(all);
    if (keyword == "wait") return add(wait(all));
    if (keyword == "fail") return fail(all);
    if (keyword == "expect") return expect(all);
    if (keyword != "join" && keyword != "settle") {
      throw unknown("statement", first,
                    {"protocol", "machine", "set", "seed", "let", "init", "wait", "join", "settle",
                     "fail", "expect", "dma", "t0"},
                    "a step starts with its thread, such as t0");
    }
    expect_form(all, keyword);
    keyword == "join" ? add(Scenario::Join{}) : add(Scenario::Settle{});
  }

 private:
  template <typename Action>
  void add(Action action) {
    scenario_.statements.push_back({line_, std::move(action)});
  }

  void protocol(Words given) {
    if (given.size() < 2) reject("expected `protocol NAME...`");
    Choices names = names_of(kProtocols, &ProtocolInfo::name);
    names.emplace_back("any");
    for (const std::string_view word : given.subspan(1)) {
      const std::string& name = names[choose("protocol", word, names)];
      for (const ProtocolInfo& info : kProtocols) {
        const bool named = name == "any" || name == info.name;
        if (named && std::ranges::count(scenario_.protocols, info.protocol) == 0) {
          scenario_.protocols.push_back(info.protocol);
        }
      }
    }
  }

  void machine(std::string_view name) {
    if (name.empty()) reject("expected `machine NAME`");
    if (scenario_.machine)
      reject("the machine was already chosen on line {}", scenario_.machine->line);
    scenario_.machine = {line_, "machine", std::string(name)};
  }

  void set(Words given) {
    expect_form(given, "set KEY VALUE");
    const Scenario::Header setting{line_, std::string(find_setting(given[1]).key),
                                   std::string(given[2])};
    Config{}.set(setting.key, setting.value);
    if (!scenario_.statements.empty()) reject("`set` must come before the first step");
    if (setting.key.starts_with("bench.")) reject("{} is a setting of workloads", setting.key);
    for (const Scenario::Header& earlier : scenario_.settings) {
      if (earlier.key == setting.key)
        reject("{} was already set on line {}", setting.key, earlier.line);
    }
    scenario_.settings.push_back(setting);
  }

  void seed(Words given) {
    expect_form(given, "seed NUMBER");
    if (scenario_.seed) reject("the seed was already chosen");
    scenario_.seed = numbers_.number(given[1]);
  }

  void let(std::string_view text) {
    const std::vector<std::string_view> sides = split(text, '=');
    if (sides.size() != 2 || !is_name(sides[0])) reject("expected `let NAME = NUMBER`");
    if (std::ranges::count(kResults, lowercase(sides[0])) != 0)
      reject("'{}' is a result, and so cannot be a name", sides[0]);
    numbers_.define(sides[0], sides[1]);
  }

  void init(Words given) {
    expect_form(given, "init ADDR VALUE");
    if (!scenario_.statements.empty()) reject("`init` must come before the first step");
    const Addr addr = numbers_.address(given[1]);
    if (addr % 8 != 0) reject("address {:#x} is misaligned for 8 bytes", addr);
    if (!preset_.insert(addr).second) reject("address {:#x} was already preset", addr);
    scenario_.inits.push_back({addr, numbers_.number(given[2])});
  }

  [[nodiscard]] Scenario::Wait wait(Words given) const {
    const bool strides = given.size() > 2 && given[1].find("..") != std::string_view::npos;
    if (strides) choose("word", given[2], {"by"});
    if (!strides && given.size() > 2 && lowercase(given[2]) == "by")
      reject("`by` takes a stride through a range A..B");
    expect_form(given, strides ? "wait A..B by STRIDE" : "wait CYCLES");
    const std::size_t dots = given[1].find("..");
    Scenario::Wait wait{.least = numbers_.number(given[1].substr(0, dots)),
                        .swept = dots != std::string_view::npos};
    wait.most = wait.swept ? numbers_.number(given[1].substr(dots + 2)) : wait.least;
    if (wait.most < wait.least) reject("the range {} is empty", given[1]);
    if (wait.most > kLongestWait) reject("a wait may last {} cycles at most", kLongestWait);
    if (strides) wait.stride = numbers_.number(given[3]);
    if (strides && (wait.stride == 0 || wait.stride > kLongestWait))
      reject("`by` takes a stride of 1 to {}", kLongestWait);
    return wait;
  }

  void fail(Words given) {
    expect_form(given, "fail read|write ADDR");
    const bool writes = choose("access", given[1], {"read", "write"}) == 1;
    add(Scenario::FailMemory{writes, numbers_.address(given[2])});
  }

  void expect(Words given) {
    const std::string what = given.size() < 2 ? "" : lowercase(given[1]);
    if (what == "running") {
      expect_form(given, "expect running THREAD");
      add(Scenario::ExpectAbort{thread(given[2]), false});
    } else if (what == "aborted") {
      if (given.size() != 3) expect_form(given, "expect aborted THREAD [CAUSE]");
      Scenario::ExpectAbort check{thread(given[2]), true};
      if (given.size() == 4) check.cause = cause(given[3]);
      add(check);
    } else if (what == "state") {
      expect_state(given);
    } else if (what == "versions") {
      expect_versions(given);
    } else if (what == "never") {
      expect_never(given);
    } else {
      reject("expected `aborted`, `running`, `state`, `versions` or `never` after `expect`{}",
             suggestion(what, {"aborted", "running", "state", "versions", "never"}));
    }
  }

  void expect_state(Words given) {
    expect_form(given, "expect state THREAD ADDR STATE");
    Scenario::ExpectState check{thread(given[2]), numbers_.address(given[3]), {}};
    for (const std::string_view state : split(given[4], '|')) {
      check.states.push_back(uppercase(state));
      if (state.size() != 1 || check.states.back().find_first_of("MOESI") != 0) {
        reject("unknown state '{}'; there are M, O, E, S, I", state);
      }
    }
    add(check);
  }

  void expect_versions(Words given) {
    if (given.size() < 4) reject("expected `expect versions ADDR VERSION...`, or `none`");
    Scenario::ExpectVersions check{numbers_.address(given[2]), {}};
    for (const std::string_view word : given.subspan(3)) {
      std::vector<std::string>& alternatives = check.versions.emplace_back();
      for (const std::string_view text : split(word, '|')) {
        if (std::ranges::count(alternatives, version(text)) != 0)
          reject("'{}' is given twice", text);
        alternatives.push_back(version(text));
      }
    }
    add(check);
  }

  void expect_never(Words given) {
    Scenario::ExpectNever check;
    if (given.size() < 3) reject("expected `expect never NAME=RESULT...`");
    for (const std::string_view word : given.subspan(2)) {
      const std::vector<std::string_view> sides = split(word, '=');
      if (sides.size() != 2) reject("expected NAME=RESULT, not '{}'", word);
      const auto step = named_steps_.find(sides[0]);
      if (step == named_steps_.end()) {
        const Choices names = names_of(named_steps_, &NamedSteps::value_type::first);
        reject("no earlier step has `as {}`{}", sides[0], suggestion(sides[0], names));
      }
      if (!check.results.emplace(step->first, outcome(sides[1], step->second)).second)
        reject("'{}' is given twice", sides[0]);
    }
    add(check);
  }

  // In the spelling of CachedLine::name().
  [[nodiscard]] std::string version(std::string_view text) const {
    if (lowercase(text) == "none") return "none";
    const std::string state = uppercase(text.substr(0, 4));
    if ((state == "S-M(" || state == "S-O(" || state == "S-E(") && text.ends_with(')')) {
      const std::vector<std::string_view> vids = split(text.substr(4, text.size() - 5), ',');
      if (vids.size() == 2)
        return fmt::format("{}{},{})", state, numbers_.number(vids[0]), numbers_.number(vids[1]));
    }
    reject("expected an S-M, S-O or S-E version such as S-O(0,1), not '{}'", text);
  }

  // Parses the steps that are not a single operation of the port. Returns false for any other step.
  bool directs(const Scenario::Step& step, const std::string& text) {
    const int directed = step.thread;
    const std::vector<std::string_view> given = words(text);
    const std::string name = given.empty() ? "" : lowercase(given[0]);
    if (name == "pc") {
      expect_form(given, "pc ADDR");
      pcs_.at(directed) = numbers_.value(given[1], sizeof(Addr));
      scenario_.pc_lines.emplace(directed, line_);
    } else if (name == "wait") {
      add(Scenario::Pause{directed, wait(given)});
    } else if (name == "switch_out" || name == "preempt") {
      expect_form(given, name);
      add(Scenario::SwitchOut{directed, step.background, name == "preempt"});
    } else if (name == "migrate" || name == "switch_in") {
      expect_form(given, name + " CORE");
      const std::uint64_t core = numbers_.number(given[1]);
      if (core >= kMaxCores) reject("no core {}: the last is {}", given[1], kMaxCores - 1);
      if (name == "migrate") add(Scenario::SwitchOut{directed});
      add(Scenario::SwitchIn{directed, static_cast<int>(core), step.background});
    } else {
      return false;
    }
    return true;
  }

  void step(int stepping, std::string_view text) {
    Scenario::Step step;
    step.thread = stepping;
    StepText parts(text);
    std::string& action = parts.action;
    if (fetch(stepping, parts)) return;
    step.background = parts.background;
    step.name = take_name(action);
    const bool directed = directs(step, action);
    step.request = directed ? Request{.op = Op::kSave} : request(action, numbers_);
    step.request.pc = pcs_.at(stepping);

    step.outcomes = outcomes(parts.results, step.request);
    if (!step.name.empty()) {
      if (directed) reject("`{}` has no result to name", words(action).front());
      if (!named_steps_.emplace(step.name, step.request).second)
        reject("another step is already named '{}'", step.name);
    }
    if (directed &&
        std::ranges::count(step.outcomes, Status::kOk, &Scenario::Outcome::status) == 0) {
      reject("`{}` is always ok; a pending abort stays pending", words(action).front());
    }
    if (directed) return;
    if (is_misaligned(step.request) &&
        std::ranges::count(step.outcomes, Status::kError, &Scenario::Outcome::status) == 0) {
      if (strobes_of(step.request) == 0) reject("no strobe is set; add `=> error` to test that");
      reject("address {:#x} is misaligned for {} bytes; add `=> error` to test that",
             step.request.addr, step.request.size);
    }
    add(std::move(step));
  }

  // Returns false for any step but these two.
  bool fetch(int fetching, const StepText& step) {
    const std::vector<std::string_view> given = words(step.action);
    const std::string name = given.empty() ? "" : lowercase(given[0]);
    if (name != "fetch" && name != "fence_i") return false;
    expect_form(given, name == "fetch" ? "fetch ADDR" : name);
    const auto addr = name == "fetch" ? std::optional(numbers_.address(given[1])) : std::nullopt;
    add(Scenario::Fetch{fetching, addr, port_outcomes(step, {.op = addr ? Op::kLoad : Op::kStore}),
                        step.background});
    return true;
  }

  void dma(std::string_view text) {
    if (lowercase(text) == "resume") return add(Scenario::DmaResume{});
    const StepText step(text);
    Request access =
        step.action.empty() ? Request{.op = Op::kBegin} : request(step.action, numbers_);
    if ((access.op != Op::kLoad && !is_store(access.op)) || is_escape(access))
      reject("expected `load`, `store`, `store_bytes` or `resume` after `dma`");
    if (is_misaligned(access)) reject("DMA takes an aligned access to at least one byte");
    access.intent = Intent::kRepeat;
    add(Scenario::Dma{access, port_outcomes(step, access), step.background});
  }

  // Nothing waits for the result of a fetch or of DMA in the background.
  [[nodiscard]] std::vector<Scenario::Outcome> port_outcomes(const StepText& step,
                                                             const Request& request) const {
    if (step.background && lowercase(trim(step.results)) != "any")
      reject("a fetch or DMA in the background takes `=> any`");
    return outcomes(step.results, request);
  }

  [[nodiscard]] std::vector<Scenario::Outcome> outcomes(std::string_view results,
                                                        const Request& request) const {
    std::vector<Scenario::Outcome> allowed;
    for (const std::string_view result : split(results, '|')) {
      if (lowercase(result) != "any") {
        allowed.push_back(outcome(tighten(result), request));
        continue;
      }
      for (const Status status : {Status::kOk, Status::kAbort, Status::kError, Status::kTrap})
        allowed.push_back({.status = status});
    }
    return allowed;
  }

  [[nodiscard]] Scenario::Outcome outcome(std::string_view text, const Request& request) const {
    const std::vector<std::string_view> given = words(text);
    const std::string first = given.empty() ? "" : lowercase(given[0]);
    if (first == "abort" && given.size() == 2)
      return {.status = Status::kAbort, .cause = cause(given[1])};
    if (given.size() != 1) {
      reject("expected a value, `ok`, `abort [CAUSE]`, `error`, `trap` or `any` after =>{}",
             std::ranges::count(kResults, first) == 0 ? suggestion(first, kResults) : "");
    }
    for (const Status status : {Status::kOk, Status::kAbort, Status::kError}) {
      if (first == name_of(status)) return {.status = status};
    }
    if (first == name_of(Status::kTrap)) {
      if (request.op != Op::kBegin && request.intent != Intent::kRepeat)
        reject("only a `begin` traps, when a scheduler makes it wait; or DMA, at a token");
      return {.status = Status::kTrap};
    }
    if (first == "any") reject("`any` can stand only after =>");
    static_cast<void>(numbers_.number(given[0], kResults));
    if (!returns_value(request.op))
      reject("`{}` returns no value to compare with '{}'", name_of(request.op), text);
    return {.value = numbers_.value(given[0], request.size)};
  }

  using NamedSteps = std::map<std::string, Request, std::less<>>;

  Scenario& scenario_;
  Numbers numbers_;
  NamedSteps named_steps_;
  std::set<Addr> preset_;
  std::array<Addr, kMaxCores> pcs_{};
  int line_ = 0;
};

}  // namespace
}  // namespace txc::syntax

namespace txc {

Scenario parse_scenario(std::string_view text, const std::filesystem::path& path) {
  Scenario scenario;
  scenario.path = path;
  if (std::ranges::count(text, '\n') + (text.ends_with('\n') ? 0 : 1) > Scenario::kMostLines)
    syntax::reject("{}: longer than the limit of {} lines", path.string(), Scenario::kMostLines);
  syntax::Parser parser(scenario);
  int line = 0;
  for (const std::string_view statement : split(text, '\n'))
    in_context(scenario.where(++line), [&] { parser.parse_line(line, statement); });
  if (scenario.statements.empty())
    syntax::reject("{}: the scenario has no steps", scenario.where(1));
  return scenario;
}

}  // namespace txc
