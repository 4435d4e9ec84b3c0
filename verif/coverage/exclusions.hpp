// The pairs of a state and an event that coverage does not ask for. The first rule that fits
// counts.
#pragma once

#include <array>
#include <string_view>

namespace txc {

struct Exclusion {
  enum Kind {
    kImpossible,  // a hit fails the run
    kWaived,      // the design would take it, but nothing here asks that of it
  };

  Kind kind;
  std::string_view cache;
  // Each of these four lists what it stands for, or is * for anything.
  std::string_view protocols;
  std::string_view states;
  std::string_view marks;
  std::string_view events;
  std::string_view reason;
};

// clang-format off
inline constexpr auto kExclusions = std::to_array<Exclusion>({
    {Exclusion::kImpossible, "L1", "moesi|besteffort|dptm", "E|M", "*", "own probe|fill",
     "a cache asks for no line that it may write"},
    {Exclusion::kImpossible, "L1", "moesi|besteffort|dptm", "I", "*", "own probe",
     "home probes only sharers, and a miss waits for its line's writeback"},
    {Exclusion::kImpossible, "L2", "moesi|besteffort|dptm", "*", "plain", "Put",
     "a writeback that a probe has overtaken is never sent"},
    {Exclusion::kImpossible, "L2", "tokentm|litetm", "I", "*", "Put",
     "the L2 includes the L1s"},

    {Exclusion::kImpossible, "L1", "besteffort|dptm", "*", "read|written", "load|store",
     "marks are gone before a thread makes a plain access"},
    {Exclusion::kImpossible, "L1", "besteffort|dptm", "*", "read|written", "replacement",
     "a marked line is never a victim"},
    {Exclusion::kImpossible, "L1", "besteffort|dptm", "*", "plain|read", "commit drain",
     "a commit drains only into lines that it has marked written"},
    {Exclusion::kImpossible, "L1", "besteffort", "S|O", "written", "*",
     "a written line stays exclusive, or its transaction aborts"},
    {Exclusion::kImpossible, "L1", "dptm", "Stale|S|O", "written", "commit drain",
     "phase two starts with each written line exclusive, and holds probes back"},
    {Exclusion::kImpossible, "L1", "dptm", "*", "written", "tx load|tx store|evict|flush|early release",
     "only a commit marks a line written, and its thread waits for it"},
    {Exclusion::kImpossible, "L1", "dptm", "*", "written", "commit claim",
     "a commit claims each line once"},
    {Exclusion::kImpossible, "L1", "dptm", "Stale", "*", "read probe|write probe|own probe",
     "a stale copy is not in the directory"},

    {Exclusion::kImpossible, "L2", "hmtx", "S-E|S-M", "*", "victim",
     "the latest version is pinned"},
    {Exclusion::kImpossible, "L2", "hmtx", "S-E", "*", "Put",
     "an S-E is its line's only version"},

    {Exclusion::kWaived, "L1", "litetm", "S|O", "foreign|both", "fill",
     "only a share that bounces keeps a writer's T' through its own probe"},
    {Exclusion::kImpossible, "L1", "tokentm|litetm", "*", "foreign|both", "fill",
     "the request's own probe has sent the others' tokens home"},
    {Exclusion::kWaived, "L1", "tokentm|litetm", "E|M", "idle", "release|errand probe",
     "a handler asks this only of a line with a token, and a writable line shows every token"},
    {Exclusion::kWaived, "L1", "tokentm", "I", "*", "own probe",
     "an errand is its core's only access, so nothing evicts the line while that waits"},
    {Exclusion::kWaived, "L1", "tokentm", "E|M", "idle", "claim",
     "a claim is for a line with tokens, and a writable line shows them all"},
    {Exclusion::kWaived, "L1", "litetm", "M", "idle", "share",
     "a share leaves a line writable only after an exchange, which has taken dirty data home"},
    {Exclusion::kWaived, "L1", "tokentm|litetm", "E|M", "own", "errand probe|claim|share",
     "a handler asks this only about a token that is not the L1's own, and the line has none"},
    {Exclusion::kWaived, "L1", "tokentm", "*", "own|both", "load",
     "a core has tokens only in a transaction, and its handlers load only their own data"},
    {Exclusion::kWaived, "L1", "tokentm", "S|O|E", "own|both", "store",
     "only a rollback stores outside its transaction, and a line that it has written has no R"},
    {Exclusion::kWaived, "L1", "tokentm", "M", "both", "store",
     "only a rollback stores outside its transaction, and its lines have no other token"},
    {Exclusion::kWaived, "L1", "tokentm", "S|O", "foreign|both", "claim",
     "a claim is for read tokens, and those go home when the line is shared"},
    {Exclusion::kWaived, "L1", "litetm", "*", "own|both", "claim|share",
     "a handler does this for a hart with no T, so the other hart would have to hold one"},
    {Exclusion::kWaived, "L1", "litetm", "E|M", "own", "fill",
     "only a claim or a share asks for a writable line, and those are waived"},
    {Exclusion::kWaived, "L1", "litetm", "S|O", "idle", "claim",
     "a claim is for a written line, whose copies have a T', or a busy one, which no L1 keeps"},
    {Exclusion::kWaived, "L2", "litetm", "E|M", "idle|readers", "narrow",
     "a narrowing is for several readers; a whole lazy clearing would have to overtake it"},
    {Exclusion::kWaived, "L2", "tokentm", "*", "uncounted", "*",
     "it takes 16,384 tokens on one line; a test reaches it on a copy with a shorter count"},
});
// clang-format on

}  // namespace txc
