#include "sim/suite/file.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "sim/machines.hpp"
#include "sim/options/toml_text.hpp"
#include "sim/runs/progress.hpp"
#include "tb/linux/executable.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/encoding.hpp"
#include "tb/support/files.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kLargestSuiteMiB = 1;
constexpr std::size_t kLongestProgramName = 100;  // it is part of file names

[[noreturn]] void refuse_at(const toml::node& node, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", origin_of(node), cause));
}

// A table's values by key, which may be in any letter case.
class TomlFields {
 public:
  TomlFields(const toml::table& table, const Choices& keys, const Choices& keys_elsewhere,
             std::string_view elsewhere) {
    for (const auto& [name, node] : table) {
      const std::string key = lowercase(name.str());
      if (std::ranges::count(keys_elsewhere, key) != 0 && std::ranges::count(keys, key) == 0)
        refuse_at(node, fmt::format("{} belongs {}", key, elsewhere));
      in_context(origin_of(node), [&] { choose("key", key, keys); });
      if (!nodes_.emplace(key, &node).second)
        refuse_at(node, fmt::format("{} is also set at {}", key, origin_of(*nodes_.at(key))));
    }
  }

  // Or null.
  const toml::node* operator[](const std::string& key) const {
    return nodes_.contains(key) ? nodes_.at(key) : nullptr;
  }

 private:
  std::map<std::string, const toml::node*> nodes_;
};

const Choices kSuiteKeys = {"protocols",  "threads",     "seeds", "machine", "fast_forward",
                            "max_cycles", "allow_write", "set",   "program"};
const Choices kProgramKeys = {"path", "name", "args", "env", "folder"};

std::string string_at(const toml::node& node, std::string_view what) {
  if (!node.is_string()) refuse_at(node, fmt::format("{} must be text in quotes", what));
  const std::string& text = node.as_string()->get();
  if (text.find('\0') != std::string::npos)
    refuse_at(node, fmt::format("{} cannot hold a null character", what));
  return text;
}

std::uint64_t number_at(const toml::node& node, std::string_view what, std::int64_t least,
                        std::int64_t most = std::numeric_limits<std::int64_t>::max()) {
  if (!node.is_integer())
    refuse_at(node, fmt::format("{} must be a whole number, without quotes", what));
  const std::int64_t number = node.as_integer()->get();
  if (number < least) refuse_at(node, fmt::format("{} must be at least {}", what, least));
  if (number > most) refuse_at(node, fmt::format("{} must be at most {}", what, most));
  return number;
}

bool flag_at(const toml::node* node, std::string_view what) {
  if (node == nullptr) return false;
  if (!node->is_boolean())
    refuse_at(*node, fmt::format("{} must be true or false, without quotes", what));
  return node->as_boolean()->get();
}

const toml::table& table_at(const toml::node& node, std::string_view what) {
  if (!node.is_table()) refuse_at(node, fmt::format("{} must be a table", what));
  return *node.as_table();
}

// The items of a list, or the lone value.
std::vector<const toml::node*> items_at(const toml::node& node, std::string_view what) {
  if (!node.is_array()) return {&node};
  std::vector<const toml::node*> items;
  for (const toml::node& item : *node.as_array()) items.push_back(&item);
  if (items.empty()) refuse_at(node, fmt::format("{} is empty", what));
  return items;
}

template <typename Item, typename Read>
std::vector<Item> distinct_items(const toml::node* node, std::string_view what,
                                 const std::vector<Item>& usual, const Read& read) {
  if (node == nullptr) return usual;
  std::vector<Item> values;
  std::set<Item> seen;
  for (const toml::node* item : items_at(*node, what)) {
    values.push_back(static_cast<Item>(read(*item)));
    if (!seen.insert(values.back()).second)
      refuse_at(*item, fmt::format("item {} of {} repeats an earlier one", values.size(), what));
  }
  return values;
}

// An argument, or the value of a variable. Any other braces reach the program as they are.
std::string word_at(const toml::node& node, std::string_view what) {
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  std::string word = string_at(node, what);
  const Choices known = names_of(kPlaceholders);
  for (const std::string_view start : split(word, '}')) {
    const std::size_t open = start.rfind('{');
    if (open == std::string_view::npos) continue;
    const std::string braced = fmt::format("{}}}", start.substr(open));
    const std::string help = suggestion(braced, known);
    if (!help.empty() && std::ranges::count(known, braced) == 0)
      warn(fmt::format("{}: {} is not replaced{}", origin_of(node), braced, help));
  }
  return word;
}

std::vector<std::string> arguments_at(const toml::node& node) {
  if (!node.is_array()) refuse_at(node, R"(args must be a list, such as ["-t", "{threads}"])");
  return names_of(*node.as_array(),
                  [](const toml::node& item) { return word_at(item, "an argument"); });
}

std::vector<std::string> environment_at(const toml::node& node) {
  std::vector<std::string> variables;
  for (const auto& [key, value] : table_at(node, "env")) {
    if (key.empty() || key.str().find_first_of(std::string_view("=\0", 2)) != std::string::npos)
      refuse_at(value, fmt::format("'{}' cannot name a variable", key.str()));
    variables.push_back(fmt::format("{}={}", key.str(), word_at(value, key.str())));
  }
  return variables;
}

class SuiteReader {
 public:
  SuiteReader(const fs::path& path, const Options& options)
      : path_(path), folder_(canonical(absolute(path).parent_path())), options_(options) {}

  Suite read(const toml::table& file) {
    const TomlFields fields(file, kSuiteKeys, kProgramKeys, "under a [[program]]");
    read_axes(fields);
    suite_.fast_forwards = flag_at(fields["fast_forward"], "fast_forward");
    suite_.allows_writes = flag_at(fields["allow_write"], "allow_write");
    if (const toml::node* node = fields["max_cycles"])
      suite_.max_cycles = number_at(*node, "max_cycles", 1);
    if (const toml::node* node = fields["machine"]) read_machine_at(*node);
    if (const toml::node* node = fields["set"]) read_settings(table_at(*node, "set"));
    check_settings();

    if (fields["program"] == nullptr)
      throw InputError(path_.string() + ": it has no [[program]] with a path");
    const std::vector<const toml::node*> programs = items_at(*fields["program"], "program");
    const std::uint64_t runs = programs.size() * suite_.points().size() * suite_.seeds.size();
    if (runs > Suite::kMostRuns) {
      throw InputError(fmt::format("{}: it has {} runs, and the limit is {}", path_.string(), runs,
                                   Suite::kMostRuns));
    }
    for (const toml::node* node : programs) read_program(table_at(*node, "a [[program]]"));
    return suite_;
  }

 private:
  void read_axes(const TomlFields& fields) {
    // A program for VIDs runs on no other protocol, so a suite must ask for those by name.
    std::vector<Protocol> usual;
    for (const ProtocolInfo& info : kProtocols) {
      if (!info.traits.keeps_versions) usual.push_back(info.protocol);
    }
    suite_.protocols = distinct_items<Protocol>(
        fields["protocols"], "protocols", usual, [](const toml::node& item) {
          const std::string name = string_at(item, "a protocol");
          return in_context(origin_of(item), [&] { return parse_protocol(name); });
        });
    suite_.threads = distinct_items<int>(
        fields["threads"], "threads", {1, 2, 4},
        [](const toml::node& item) { return number_at(item, "a thread count", 1, kMaxThreads); });
    std::ranges::sort(suite_.threads);
    suite_.seeds = distinct_items<std::uint64_t>(
        fields["seeds"], "seeds", {1},
        [](const toml::node& item) { return number_at(item, "a seed", 0); });
  }

  // The runs get its settings and not its name, as the file might change while they wait.
  void read_machine_at(const toml::node& node) {
    const std::string name = string_at(node, "machine");
    in_context(origin_of(node), [&] {
      const std::string file = find_machine(name, folder_);
      options_.check_not_overwritten(file);
      const Config config = load_machine(file);
      for (const std::string& key : keys_of_machine(file)) keep_setting(key, config);
    });
    machine_origin_ = origin_of(node);
  }

  void read_settings(const toml::table& table) {
    for_each_setting(table, [&](const auto& key, const auto& value, const auto& origin) {
      Config config;
      in_context(origin, [&] {
        if (std::ranges::count(kSuiteKeys, key) != 0)
          throw InputError(key + " belongs above the first table");
        if (origins_.contains(key))
          throw InputError(fmt::format("{} is also set at {}", key, origins_.at(key)));
        config.set(key, value);
      });
      origins_.emplace(key, origin);
      keep_setting(key, config);
    });
  }

  // In one spelling, so that another does not make the runs again.
  void keep_setting(const std::string& key, const Config& config) {
    const Setting& setting = find_setting(key);
    suite_.settings[key] = setting.spelled_in(config);
  }

  void check_settings() const {
    std::vector<Config> configs;
    try {
      for (const SuitePoint point : suite_.points()) configs.push_back(suite_.config_at(point));
    } catch (const Clash& clash) {
      const auto own = origins_.find(std::string(clash.key));
      throw InputError((own == origins_.end() ? machine_origin_ : own->second) + ": " +
                       clash.what());
    }
    for (const auto& setting : origins_) {
      const auto heeds = [&](const Config& config) {
        return suite_.passes_on(setting.first, config.protocol);
      };
      if (std::ranges::none_of(configs, heeds)) {
        throw InputError(fmt::format("{}: no run of this suite has the setting {}", setting.second,
                                     setting.first));
      }
      warn_if_idle(setting.second + ":", setting.first, configs, Stimulus::kAny);
    }
  }

  void read_program(const toml::table& table) {
    const TomlFields fields(table, kProgramKeys, kSuiteKeys, "above the first [[program]]");
    if (fields["path"] == nullptr) refuse_at(table, "this [[program]] has no path");
    SuiteProgram& program = suite_.programs.emplace_back();
    if (const toml::node* node = fields["args"]) program.arguments = arguments_at(*node);
    if (const toml::node* node = fields["env"]) program.environment = environment_at(*node);
    program.folder = fields["folder"] == nullptr ? folder_ : folder_at(*fields["folder"]);
    for (const std::string& argument : program.arguments)
      options_.check_not_overwritten(fs::path(program.folder) / argument);
    read_executable(*fields["path"], program);
    if (as_utf8(program.path + program.folder) != program.path + program.folder)
      refuse_at(table, "a folder on its path has a name that is not UTF-8");

    const toml::node* name = fields["name"];
    program.name =
        name == nullptr ? fs::path(program.path).stem().string() : string_at(*name, "name");
    check_name(program.name, name == nullptr ? table : *name);
  }

  [[nodiscard]] fs::path folder_at(const toml::node& node) const {
    const fs::path folder = folder_ / string_at(node, "folder");
    std::error_code absent;
    if (!is_directory(folder, absent)) refuse_at(node, folder.string() + " is no folder");
    return canonical(folder);
  }

  void read_executable(const toml::node& node, SuiteProgram& program) {
    const fs::path path = folder_ / string_at(node, "path");
    if (!checksums_.contains(path)) {
      in_context(origin_of(node), [&] {
        std::error_code absent;
        if (is_other(path, absent)) throw InputError(path.string() + ": not a regular file");
        riscv::Executable::load(path);
        options_.check_not_overwritten(path);
        checksums_.emplace(path, checksum_of(read_file(path)));
      });
    }
    // A link keeps its own name, which the program sees.
    program.path = canonical(path.parent_path()) / path.filename();
    program.checksum = checksums_.at(path);
  }

  void check_name(const std::string& name, const toml::node& node) {
    if (name.empty() || name.size() > kLongestProgramName ||
        std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
      refuse_at(node, fmt::format("a program's name must be one line of 1 to {} bytes",
                                  kLongestProgramName));
    }
    if (!names_.emplace(name, origin_of(node)).second) {
      refuse_at(node, fmt::format("the program at {} is named '{}' too; give one another name",
                                  names_.at(name), name));
    }
  }

  fs::path path_;
  fs::path folder_;
  const Options& options_;
  Suite suite_;
  std::string machine_origin_;
  std::map<std::string, std::string> origins_;  // of what [set] states
  std::map<std::string, std::string> names_;    // of the programs, with their origins
  std::map<fs::path, std::string> checksums_;
};

}  // namespace

Suite read_suite(const fs::path& path, const Options& options) {
  options.check_not_overwritten(path);
  const std::string bytes = read_file(path, kLargestSuiteMiB);
  const toml::table file =
      parse_toml(in_context(path.string(), [&] { return decode_text(bytes); }), path);
  return SuiteReader(path, options).read(file);
}

}  // namespace txc
