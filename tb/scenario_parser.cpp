#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <span>

#include "tb/scenario.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

using Words = std::span<const std::string_view>;

constexpr Cycle kLongestWait = 1'000'000'000;

template <typename... Args>
[[noreturn]] void reject(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

// `usage` is a statement's form, such as "init ADDR VALUE", and so says how many words it has.
void expect_form(Words given, std::string_view usage) {
  if (given.size() != words(usage).size()) reject("expected `{}`", usage);
}

// Closes up the blanks within "A + 8", "0 .. 4", "M | E" and "S-O(0, 1)", so that each is one word.
std::string tighten(std::string_view text) {
  constexpr std::string_view kJoinsNext = "+|,(.=";
  constexpr std::string_view kJoinsLast = "+|,().=";
  std::string tight;
  for (const std::string_view word : words(text)) {
    if (!tight.empty() && kJoinsNext.find(tight.back()) == std::string_view::npos &&
        kJoinsLast.find(word.front()) == std::string_view::npos) {
      tight += ' ';
    }
    tight += word;
  }
  return tight;
}

bool is_name(std::string_view word) {
  return !word.empty() && std::isdigit(static_cast<unsigned char>(word.front())) == 0 &&
         std::ranges::all_of(word,
                             [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
}

std::optional<int> as_thread(std::string_view word) {
  if (!lowercase(word).starts_with('t') ||
      word.find_first_not_of("0123456789", 1) != std::string_view::npos)
    return std::nullopt;
  const std::optional<std::uint64_t> number = parse_number(word.substr(1));
  if (number && *number >= kMaxCores) reject("no thread {}: the last is t{}", word, kMaxCores - 1);
  return number;
}

int thread(std::string_view word) {
  const std::optional<int> number = as_thread(word);
  if (!number) reject("expected a thread such as t0, not '{}'", word);
  return *number;
}

Cause cause(std::string_view word) {
  const auto* found = std::ranges::find(kCauseNames, lowercase(word));
  if (found == kCauseNames.end()) {
    reject("unknown cause '{}'; there are {}", word, fmt::join(kCauseNames, ", "));
  }
  return static_cast<Cause>(found - kCauseNames.begin());
}

Addr register_number(std::string_view word) {
  const auto* found = std::ranges::find(kRegisterNames, lowercase(word));
  if (found == kRegisterNames.end()) {
    reject("unknown register '{}'; there are {}", word, fmt::join(kRegisterNames, ", "));
  }
  return static_cast<Addr>(found - kRegisterNames.begin());
}

// A step's name, with the size that ends it, if any.
Request operation(std::string_view word) {
  std::string name = lowercase(word);
  Request request;
  const bool sized = name.find_last_of("1248") == name.size() - 1;
  if (sized) {
    request.size = name.back() - '0';
    name.pop_back();
  }
  const auto* found = std::ranges::find(kOpNames, name);
  request.op = static_cast<Op>(found - kOpNames.begin());
  if (found == kOpNames.end() || (request.op >= Op::kSave && request.op <= Op::kBind) ||
      (sized && !is_access(request.op))) {
    reject("unknown step '{}'", word);
  }
  return request;
}

std::string_view operands_of(Op op) {
  if (op == Op::kCas) return " ADDR OLD NEW";
  if (takes_value(op)) return " ADDR VALUE";
  if (has_address(op)) return " ADDR";
  if (op == Op::kRegRead) return " REGISTER";
  if (op == Op::kRegWrite) return " REGISTER VALUE";
  if (op == Op::kForfeit) return " THREAD";
  return op == Op::kMtxBegin ? " VID" : "";
}

// Cuts "as NAME" off the end of a step, and returns the name if there is one.
std::string take_name(std::string& action) {
  const std::vector<std::string_view> given = words(action);
  if (given.size() < 3 || lowercase(given[given.size() - 2]) != "as") return "";
  std::string name(given.back());
  if (!is_name(name)) reject("'{}' is no name for a result", name);
  action.resize(given[given.size() - 2].data() - action.data());
  return name;
}

class Parser {
 public:
  explicit Parser(Scenario& scenario) : scenario_(scenario) {}

  void parse_line(int line, std::string_view text) {
    line_ = line;
    text = trim(text.substr(0, text.find('#')));
    if (text.empty()) return;
    const std::string_view first = words(text).front();
    const std::string keyword = lowercase(first);
    const std::string_view rest = trim(text.substr(first.size()));
    if (const std::optional<int> stepping = as_thread(first)) return step(*stepping, rest);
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
    if (keyword != "join" && keyword != "settle") reject("unknown statement '{}'", first);
    expect_form(all, keyword);
    keyword == "join" ? add(Scenario::Join{}) : add(Scenario::Settle{});
  }

 private:
  template <typename Action>
  void add(Action action) {
    scenario_.statements.push_back({line_, std::move(action)});
  }

  [[nodiscard]] std::uint64_t number(std::string_view text) const {
    std::uint64_t sum = 0;
    for (const std::string_view term : split(text, '+')) {
      std::optional<std::uint64_t> value = parse_number(term);
      if (const auto named = names_.find(term); named != names_.end()) value = named->second;
      if (!value && is_name(term)) reject("undefined name '{}'", term);
      if (!value || sum + *value < sum) reject("'{}' is not a 64-bit number", text);
      sum += *value;
    }
    return sum;
  }

  [[nodiscard]] std::uint64_t value(std::string_view text, int size) const {
    const std::uint64_t wide = number(text);
    if (truncate(wide, size) != wide) reject("{} is too wide for a {}-byte access", text, size);
    return wide;
  }

  [[nodiscard]] Addr address(std::string_view text) const {
    const std::uint64_t addr = number(text);
    if (addr >= kRuntimeBase) {
      reject("address {:#x} is out of range: from {:#x} up is the runtime's", addr, kRuntimeBase);
    }
    return static_cast<Addr>(addr);
  }

  void protocol(Words given) {
    if (given.size() < 2) reject("expected `protocol NAME...`");
    for (const std::string_view name : given.subspan(1)) {
      for (const ProtocolInfo& info : kProtocols) {
        const bool named = lowercase(name) == "any" || parse_protocol(name) == info.protocol;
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
    Config{}.set(given[1], given[2]);
    scenario_.settings.push_back({line_, std::string(given[1]), std::string(given[2])});
  }

  void seed(Words given) {
    expect_form(given, "seed NUMBER");
    if (scenario_.seed) reject("the seed was already chosen");
    scenario_.seed = number(given[1]);
  }

  void let(std::string_view text) {
    const std::vector<std::string_view> sides = split(text, '=');
    if (sides.size() != 2 || !is_name(sides[0])) reject("expected `let NAME = NUMBER`");
    if (!names_.emplace(sides[0], number(sides[1])).second)
      reject("'{}' is already defined", sides[0]);
  }

  void init(Words given) {
    expect_form(given, "init ADDR VALUE");
    if (!scenario_.statements.empty()) reject("`init` must come before the first step");
    const Addr addr = address(given[1]);
    if (addr % 8 != 0) reject("address {:#x} is misaligned for 8 bytes", addr);
    scenario_.inits.push_back({addr, number(given[2])});
  }

  [[nodiscard]] Scenario::Wait wait(Words given) const {
    const bool strides = given.size() > 2 && lowercase(given[2]) == "by";
    expect_form(given, strides ? "wait A..B by STRIDE" : "wait CYCLES");
    const std::size_t dots = given[1].find("..");
    Scenario::Wait wait{.least = number(given[1].substr(0, dots)),
                        .swept = dots != std::string_view::npos};
    wait.most = wait.swept ? number(given[1].substr(dots + 2)) : wait.least;
    if (wait.most < wait.least) reject("the range {} is empty", given[1]);
    if (wait.most > kLongestWait) reject("a wait may last {} cycles at most", kLongestWait);
    if (strides) wait.stride = number(given[3]);
    if (strides && (!wait.swept || wait.stride == 0 || wait.stride > kLongestWait))
      reject("`by` takes a stride of 1 to {} through a range A..B", kLongestWait);
    return wait;
  }

  void fail(Words given) {
    const std::string access = given.size() == 3 ? lowercase(given[1]) : "";
    if (access != "read" && access != "write") reject("expected `fail read|write ADDR`");
    add(Scenario::FailMemory{access == "write", address(given[2])});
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
      reject("expected `aborted`, `running`, `state`, `versions` or `never` after `expect`");
    }
  }

  void expect_state(Words given) {
    expect_form(given, "expect state THREAD ADDR STATE");
    Scenario::ExpectState check{thread(given[2]), address(given[3]), {}};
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
    Scenario::ExpectVersions check{address(given[2]), {}};
    for (const std::string_view word : given.subspan(3)) {
      std::vector<std::string>& alternatives = check.versions.emplace_back();
      for (const std::string_view text : split(word, '|')) alternatives.push_back(version(text));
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
      if (step == named_steps_.end()) reject("no earlier step has `as {}`", sides[0]);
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
      if (vids.size() == 2) return fmt::format("{}{},{})", state, number(vids[0]), number(vids[1]));
    }
    reject("expected an S-M, S-O or S-E version such as S-O(0,1), not '{}'", text);
  }

  // The steps that are no one operation of the port. Returns false for any other.
  bool directs(const Scenario::Step& step, const std::string& text) {
    const int directed = step.thread;
    const std::vector<std::string_view> given = words(text);
    const std::string name = given.empty() ? "" : lowercase(given[0]);
    if (name == "pc") {
      expect_form(given, "pc ADDR");
      pcs_.at(directed) = value(given[1], sizeof(Addr));
    } else if (name == "wait") {
      add(Scenario::Pause{directed, wait(given)});
    } else if (name == "switch_out") {
      expect_form(given, name);
      add(Scenario::SwitchOut{directed, step.background});
    } else if (name == "migrate" || name == "switch_in") {
      expect_form(given, name + " CORE");
      const std::uint64_t core = number(given[1]);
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
    // The & may close the line, or stand before the result.
    const auto without_ampersand = [&step](std::string_view part) {
      part = trim(part);
      if (step.background || !part.ends_with('&')) return part;
      step.background = true;
      return part.substr(0, part.size() - 1);
    };
    text = without_ampersand(text);
    const std::size_t arrow = text.find("=>");
    std::string action = tighten(without_ampersand(text.substr(0, arrow)));
    step.name = take_name(action);
    const bool directed = directs(step, action);
    step.request = directed ? Request{.op = Op::kSave} : request(action);
    step.request.pc = pcs_.at(stepping);

    const std::string_view results =
        arrow == std::string_view::npos ? "ok" : text.substr(arrow + 2);
    for (const std::string_view result : split(results, '|')) {
      if (lowercase(result) != "any") {
        step.outcomes.push_back(outcome(tighten(result), step.request));
        continue;
      }
      for (const Status status : {Status::kOk, Status::kAbort, Status::kError, Status::kTrap})
        step.outcomes.push_back({.status = status});
    }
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
      reject("address {:#x} is misaligned for {} bytes; add `=> error` to test that",
             step.request.addr, step.request.size);
    }
    add(std::move(step));
  }

  [[nodiscard]] Request request(std::string_view text) const {
    const std::vector<std::string_view> given = words(text);
    if (given.empty()) reject("expected a step after the thread");
    Request request = operation(given[0]);
    if (request.op == Op::kBegin && given.size() > 1) {
      if (given.size() > 2 || lowercase(given[1]) != "retry") reject("expected `begin [retry]`");
      return {.op = Op::kBegin, .data = kRetry};
    }
    const bool has_handler = request.op == Op::kMtxInit && given.size() > 1;
    expect_form(
        given, fmt::format("{}{}", given[0], has_handler ? " [HANDLER]" : operands_of(request.op)));
    if (request.op == Op::kRegRead || request.op == Op::kRegWrite)
      request.addr = register_number(given[1]);
    if (has_address(request.op)) request.addr = address(given[1]);
    if (request.op == Op::kForfeit) request.data = thread(given[1]);
    if (request.op == Op::kCas) request.expected = value(given[2], request.size);
    if (takes_value(request.op) || request.op == Op::kMtxBegin || request.op == Op::kRegWrite ||
        has_handler)
      request.data = value(given.back(), request.size);
    return request;
  }

  [[nodiscard]] Scenario::Outcome outcome(std::string_view text, const Request& request) const {
    const std::vector<std::string_view> given = words(text);
    const std::string first = given.empty() ? "" : lowercase(given[0]);
    if (first == "abort" && given.size() == 2)
      return {.status = Status::kAbort, .cause = cause(given[1])};
    if (given.size() != 1)
      reject("expected a value, `ok`, `abort [CAUSE]`, `error`, `trap` or `any` after =>");
    for (const Status status : {Status::kOk, Status::kAbort, Status::kError}) {
      if (first == name_of(status)) return {.status = status};
    }
    if (first == name_of(Status::kTrap)) {
      if (request.op != Op::kBegin) reject("only a `begin` traps, when a scheduler makes it wait");
      return {.status = Status::kTrap};
    }
    if (!returns_value(request.op))
      reject("`{}` returns no value to compare with '{}'", name_of(request.op), text);
    return {.value = value(given[0], request.size)};
  }

  Scenario& scenario_;
  std::map<std::string, std::uint64_t, std::less<>> names_;
  std::map<std::string, Request, std::less<>> named_steps_;
  std::array<Addr, kMaxCores> pcs_{};
  int line_ = 0;
};

}  // namespace

Scenario parse_scenario(std::string_view text, const std::filesystem::path& path) {
  Scenario scenario;
  scenario.path = path;
  Parser parser(scenario);
  int line = 0;
  for (const std::string_view statement : split(text, '\n')) {
    try {
      parser.parse_line(++line, statement);
    } catch (const InputError& error) {
      reject("{}: {}", scenario.where(line), error.what());
    }
  }
  if (scenario.statements.empty()) reject("{}: the scenario has no steps", scenario.where(1));
  return scenario;
}

}  // namespace txc
