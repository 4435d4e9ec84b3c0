// usage: txc_fuzz ROUNDS SEED
// Gives the scenario and machine-file parsers damaged copies of the project's own files. Each must
// take a file, or refuse it by its name. This program always has the sanitizers in it.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <functional>
#include <iostream>

#include "sim/machines.hpp"
#include "tb/scenario.hpp"
#include "tb/support/data_folder.hpp"
#include "tb/support/files.hpp"
#include "tb/support/rng.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

// What parsers trip over.
constexpr std::array kSplinters = {"\n"sv,
                                   "\r"sv,
                                   "\t"sv,
                                   "\0"sv,
                                   "\xff\xfe"sv,
                                   "\xfe\xff"sv,
                                   "\xef\xbb\xbf"sv,
                                   "\xc2\xa0"sv,
                                   "#"sv,
                                   "&"sv,
                                   "=>"sv,
                                   "|"sv,
                                   "+"sv,
                                   ".."sv,
                                   "="sv,
                                   "("sv,
                                   ")"sv,
                                   ","sv,
                                   "["sv,
                                   "]"sv,
                                   "{"sv,
                                   "}"sv,
                                   R"(")"sv,
                                   "'"sv,
                                   "."sv,
                                   "_"sv,
                                   "-1"sv,
                                   "0"sv,
                                   "0x"sv,
                                   "1e99"sv,
                                   " as "sv,
                                   " by "sv,
                                   "t15"sv,
                                   "t16"sv,
                                   "2147483648"sv,
                                   "4294967296"sv,
                                   "18446744073709551615"sv,
                                   "18446744073709551616"sv};

class Vandal {
 public:
  Vandal(const std::vector<std::string_view>& folders, std::uint64_t seed)
      : rng_(seed, Rng::Stream::kTraffic) {
    for (const std::string_view folder : folders) {
      for (const auto& file : fs::recursive_directory_iterator(data_folder() / folder)) {
        if (file.is_regular_file()) originals_.push_back(read_file(file));
      }
    }
    std::ranges::sort(originals_);
  }

  std::string next() {
    std::string text = rng_.pick(originals_);
    for (int edits = rng_.pick({1, 1, 2, 8}); edits > 0; --edits) {
      const int at = rng_.between(0, static_cast<int>(text.size()));
      const int length = rng_.pick({0, 0, 1, 2, 5, 40, 10'000});
      text.replace(at, length, insertion());
    }
    return text;
  }

 private:
  std::string insertion() {
    const std::string other = rng_.pick(originals_);
    switch (rng_.below(6)) {
      case 0:
        return "";
      case 1:
        return {static_cast<char>(rng_.below(256))};
      case 2:
        return fmt::format(" {} ", rng_.pick(words(other)));
      case 3:
        return fmt::format("\n{}\n", rng_.pick(split(other, '\n')));
      default:
        return std::string(rng_.pick(kSplinters));
    }
  }

  Rng rng_;
  std::vector<std::string> originals_;
};

// The file stays behind if the parser fails on it, in whatever way.
bool survives(const fs::path& file, Vandal vandal, std::uint64_t rounds,
              const std::function<void()>& parse) {
  fmt::print(stderr, "Fuzzing with {}\n", file.string());
  std::uint64_t refused = 0;
  for (std::uint64_t round = 0; round < rounds; ++round) {
    write_file(file, vandal.next());
    try {
      parse();
    } catch (const InputError& error) {
      if (!std::string_view(error.what()).starts_with(file.string() + ":")) throw;
      ++refused;
    }
  }
  fs::remove(file);
  fmt::print("{}: {} taken, {} refused\n", file.extension().string(), rounds - refused, refused);
  return refused > 0 && refused < rounds;
}

bool fuzz(std::uint64_t rounds, std::uint64_t seed) {
  const std::string stem = fs::temp_directory_path() / fmt::format("txc-fuzz-{}", getpid());
  const auto parse_as_scenario = [&] {
    const Scenario scenario = load_scenario(stem + ".scn");
    static_cast<void>(scenario.sweep());
    scenario.check({});
  };
  return survives(stem + ".scn", {{"verif/scenarios", "verif/litmus"}, seed}, rounds,
                  parse_as_scenario) &&
         survives(stem + ".toml", {{"sim/machines"}, seed}, rounds,
                  [&] { load_machine(stem + ".toml"); });
}

}  // namespace
}  // namespace txc

int main(int argc, char** argv) {
  try {
    const auto rounds = argc == 3 ? txc::parse_number(argv[1]) : std::nullopt;
    const auto seed = argc == 3 ? txc::parse_number(argv[2]) : std::nullopt;
    if (!rounds || !seed) throw txc::InputError("usage: txc_fuzz ROUNDS SEED");
    return txc::fuzz(*rounds, *seed) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "txc_fuzz: " << error.what() << '\n';
    return 1;
  }
}
