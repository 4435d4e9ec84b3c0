#include "tb/scenario/words.hpp"

#include <algorithm>
#include <cctype>

#include "tb/io/device_map.hpp"
#include "tb/support/text.hpp"

namespace txc::syntax {
namespace {

// Only the runtime and its handlers use the other operations.
bool is_step(Op op) { return (op < Op::kSave || op > Op::kBind) && !is_handler_barrier(op); }

Choices step_names() {
  Choices names;
  for (std::size_t index = 0; index < kOpNames.size(); ++index) {
    const auto op = static_cast<Op>(index);
    if (is_step(op)) names.emplace_back(name_of(op));
    for (const int size : {1, 2, 4, 8}) {
      if (is_access(op)) names.push_back(fmt::format("{}{}", name_of(op), size));
    }
  }
  names.insert(names.end(), {"escape", "fetch", "fence_i", "pc", "wait", "switch_out", "preempt",
                             "switch_in", "migrate"});
  return names;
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
  if (found == kOpNames.end() || !is_step(request.op) || (sized && !is_access(request.op)))
    throw unknown("step", word, step_names(), "the manual's verify/scenarios.md lists them");
  return request;
}

std::string_view operands_of(Op op) {
  if (op == Op::kCas) return " ADDR OLD NEW";
  if (op == Op::kStoreBytes) return " ADDR STROBES VALUE";
  if (takes_value(op)) return " ADDR VALUE";
  if (has_address(op)) return " ADDR";
  if (op == Op::kRegRead) return " REGISTER";
  if (op == Op::kRegWrite) return " REGISTER VALUE";
  if (op == Op::kForfeit) return " THREAD";
  return op == Op::kMtxBegin ? " VID" : "";
}

}  // namespace

void expect_form(Words given, std::string_view usage) {
  if (given.size() != words(usage).size()) reject("expected `{}`", usage);
}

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
  return static_cast<Cause>(choose("cause", word, names_of(kCauseNames)));
}

void Numbers::define(std::string_view name, std::string_view text) {
  if (!names_.emplace(name, number(text)).second) reject("'{}' is already defined", name);
}

std::uint64_t Numbers::number(std::string_view text, const Choices& keywords) const {
  std::uint64_t sum = 0;
  for (const std::string_view term : split(text, '+')) {
    std::optional<std::uint64_t> value = parse_number(term);
    if (const auto named = names_.find(term); named != names_.end()) value = named->second;
    if (!value && is_name(term)) {
      Choices known = keywords;
      for (const auto& defined : names_) known.push_back(defined.first);
      reject("undefined name '{}'{}", term, suggestion(term, known));
    }
    if (!value || sum + *value < sum) reject("'{}' is not a 64-bit number", text);
    sum += *value;
  }
  return sum;
}

std::uint64_t Numbers::value(std::string_view text, int size) const {
  const std::uint64_t wide = number(text);
  if (truncate(wide, size) != wide) reject("{} is too wide for a {}-byte access", text, size);
  return wide;
}

Addr Numbers::address(std::string_view text) const {
  const std::uint64_t addr = number(text);
  const bool names_device = std::in_range<Addr>(addr) && is_device(addr, kMaxDeviceRanges);
  if (addr >= kRuntimeBase && !names_device) {
    reject("address {:#x} is out of range: from {:#x} up is the runtime's", addr, kRuntimeBase);
  }
  return static_cast<Addr>(addr);
}

Request request(std::string_view text, const Numbers& numbers) {
  const std::vector<std::string_view> given = words(text);
  if (given.empty()) reject("expected a step after the thread");
  if (lowercase(given[0]) == "escape" && given.size() > 1) {
    Request escape = request(text.substr(given[1].data() - text.data()), numbers);
    escape.intent = Intent::kEscape;
    if (!is_escape(escape)) reject("`{}` cannot be an escape", name_of(escape.op));
    return escape;
  }
  Request request = operation(given[0]);
  if (request.op == Op::kBegin && given.size() > 1) {
    if (given.size() > 2 || lowercase(given[1]) != "retry") reject("expected `begin [retry]`");
    return {.op = Op::kBegin, .data = kRetry};
  }
  const bool has_handler = request.op == Op::kMtxInit && given.size() > 1;
  expect_form(given,
              fmt::format("{}{}", given[0], has_handler ? " [HANDLER]" : operands_of(request.op)));
  if (request.op == Op::kRegRead || request.op == Op::kRegWrite)
    request.addr = choose("register", given[1], names_of(kRegisterNames));
  if (has_address(request.op)) request.addr = numbers.address(given[1]);
  if (request.op == Op::kForfeit) request.data = thread(given[1]);
  if (request.op == Op::kCas) request.expected = numbers.value(given[2], request.size);
  if (request.op == Op::kStoreBytes) {
    request.expected = numbers.number(given[2]);
    if (request.expected != strobes_of(request))
      reject("{} has strobes beyond the {} bytes of the access", given[2], request.size);
  }
  if (takes_value(request.op) || request.op == Op::kMtxBegin || request.op == Op::kRegWrite ||
      has_handler)
    request.data = numbers.value(given.back(), request.size);
  return request;
}

}  // namespace txc::syntax
