// The built-in workloads. Each makes its data from the seed.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "tb/config.hpp"
#include "tb/runtime/loop.hpp"
#include "tb/runtime/program.hpp"
#include "tb/support/rng.hpp"

namespace txc {

// ---- Loops, for multithreaded transactions

struct LoopWorkload {
  std::string_view name;
  int iterations;  // unless bench.iterations says otherwise
  std::unique_ptr<Loop> (*make)(int iterations, const Config& config, Rng& rng);
  std::string_view summary;
};

std::unique_ptr<Loop> make_listwalk(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_compress(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_spell(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_train(int iterations, const Config& config, Rng& rng);

inline constexpr std::array kLoops = {
    LoopWorkload{"listwalk", 200, make_listwalk,
                 "sorts each node of a list that may change under it"},
    LoopWorkload{"compress", 128, make_compress, "compresses text block by block, in order"},
    LoopWorkload{"spell", 300, make_spell, "checks lines of text against a dictionary that grows"},
    LoopWorkload{"train", 128, make_train, "fits independent linear models to shared samples"},
};

// ---- Programs, for single-thread transactions

struct ProgramWorkload {
  std::string_view name;
  std::unique_ptr<Program> (*make)(const Setup& setup);
  std::string_view summary;
  bool is_set = false;
  int iterations = 100;  // of each thread, unless bench.iterations says otherwise
};

enum class Sharing : std::uint8_t { kFalse, kTrue };
enum class SharedLines : std::uint8_t { kFirst, kLast, kAll };

std::unique_ptr<Program> make_pattern(const Setup& setup, Sharing sharing, SharedLines shared);
std::unique_ptr<Program> make_hash(const Setup& setup);
std::unique_ptr<Program> make_list(const Setup& setup);
std::unique_ptr<Program> make_redblack(const Setup& setup);
std::unique_ptr<Program> make_cluster(const Setup& setup);
std::unique_ptr<Program> make_packets(const Setup& setup);
std::unique_ptr<Program> make_booking(const Setup& setup);
std::unique_ptr<Program> make_maze(const Setup& setup);

template <Sharing kSharing, SharedLines kShared>
constexpr ProgramWorkload pattern(std::string_view name, std::string_view summary) {
  return {name, [](const Setup& setup) { return make_pattern(setup, kSharing, kShared); }, summary};
}

inline constexpr std::array kPrograms = {
    pattern<Sharing::kFalse, SharedLines::kFirst>(
        "false-first", "counts in its own word of a shared line, then in 19 private lines"),
    pattern<Sharing::kTrue, SharedLines::kFirst>(
        "true-first", "counts in a shared word, then in 19 private lines"),
    pattern<Sharing::kFalse, SharedLines::kLast>(
        "false-last", "counts in 19 private lines, then in its own word of a shared line"),
    pattern<Sharing::kTrue, SharedLines::kLast>(
        "true-last", "counts in 19 private lines, then in a shared word"),
    pattern<Sharing::kFalse, SharedLines::kAll>("false-all",
                                                "counts in its own words of 20 shared lines"),
    pattern<Sharing::kTrue, SharedLines::kAll>("true-all", "counts in 20 shared words"),
    ProgramWorkload{"hash", make_hash, "a set as a chained hash table", true},
    ProgramWorkload{"list", make_list, "a set as a sorted list", true},
    ProgramWorkload{"redblack", make_redblack, "a set as a red-black tree", true},
    ProgramWorkload{"cluster", make_cluster, "k-means: short transactions that seldom meet"},
    ProgramWorkload{"packets", make_packets,
                    "reassembles flows from one queue: short and contended"},
    ProgramWorkload{"booking", make_booking, "reservations over trees: of medium length", false,
                    40},
    ProgramWorkload{"maze", make_maze, "routes paths through a grid: longer than an L1 holds",
                    false, 4},
};

}  // namespace txc
