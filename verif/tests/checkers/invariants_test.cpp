// The invariant checker alone, on states written out by hand.
#include "verif/protocols/checks.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using enum State;
using testing::HasSubstr;

constexpr int kL2 = CachedLine::kL2;

CachedLine in(int cache, State state, int mod = 0, int high = 0) {
  return {.cache = cache, .state = state, .mod = mod, .high = high};
}

CachedLine directory(std::uint32_t sharers) {
  return {.cache = kL2, .state = kE, .sharers = sharers};
}

std::string verdict(Protocol protocol, const CacheView::Lines& lines) {
  const Config config{.protocol = protocol};
  CacheView view(config);
  const auto checker = checks_of(protocol).make_invariant_checker(config, view);
  return std::string(checker->broken_invariant(lines).value_or("holds"));
}

std::string hmtx(const CacheView::Lines& lines) { return verdict(Protocol::kHmtx, lines); }

std::string moesi(const CacheView::Lines& lines) { return verdict(Protocol::kMoesi, lines); }

TEST(Invariants, OneWriterOrManyReaders) {
  EXPECT_EQ(hmtx({in(0, kO), in(1, kS), in(2, kS), in(kL2, kM)}), "holds");
  EXPECT_THAT(hmtx({in(0, kM), in(1, kS)}), HasSubstr("beside M or E"));
  EXPECT_THAT(hmtx({in(0, kE), in(1, kE)}), HasSubstr("beside M or E"));
  EXPECT_THAT(hmtx({in(0, kO), in(1, kO)}), HasSubstr("one owner"));
  EXPECT_THAT(hmtx({in(kL2, kE), in(kL2, kM)}), HasSubstr("one plain line"));
}

TEST(Invariants, DirectoryListsJustTheHolders) {
  EXPECT_EQ(moesi({in(0, kS), in(2, kS), directory(0b101)}), "holds");
  EXPECT_THAT(moesi({in(0, kS), in(2, kS), directory(0b001)}), HasSubstr("directory"));
  EXPECT_THAT(moesi({in(0, kS), directory(0b011)}), HasSubstr("directory"));
  EXPECT_THAT(moesi({in(0, kM)}), HasSubstr("directory"));
  EXPECT_THAT(moesi({in(0, kS), in(0, kS), directory(0b1)}), HasSubstr("one copy"));
  EXPECT_THAT(moesi({in(0, kSE, 0, 1)}), HasSubstr("no speculative"));
}

// Each of these breaks section 4.3 or Table 4.3 as printed, and a correct design reaches it.
TEST(Invariants, HmtxAllowsTiesAndSpilledOwners) {
  EXPECT_EQ(hmtx({in(0, kSO, 0, 2), in(0, kSM, 2, 2)}), "holds");
  EXPECT_EQ(hmtx({in(0, kSM, 5, 5), in(1, kSS, 0, 2), in(2, kSS, 0, 4)}), "holds");
  EXPECT_EQ(hmtx({in(0, kSE, 0, 3), in(1, kSS, 0, 3), in(kL2, kE)}), "holds");
}

TEST(Invariants, HmtxVersionsFormOneChain) {
  EXPECT_THAT(hmtx({in(0, kSM, 1, 1), in(1, kSM, 2, 2)}), HasSubstr("exactly one"));
  EXPECT_THAT(hmtx({in(0, kSO, 0, 2)}), HasSubstr("exactly one"));
  EXPECT_THAT(hmtx({in(0, kSS, 0, 2)}), HasSubstr("exactly one"));
  EXPECT_THAT(hmtx({in(0, kSM, 1, 2), in(1, kSO, 2, 3)}), HasSubstr("highest modVID"));
  EXPECT_THAT(hmtx({in(0, kSE, 1, 2)}), HasSubstr("S-E to be the only"));
  EXPECT_THAT(hmtx({in(0, kSM, 3, 2)}), HasSubstr("at least modVID"));
  EXPECT_THAT(hmtx({in(0, kSM, 5, 5), in(1, kSO, 0, 2), in(2, kSO, 0, 4)}),
              HasSubstr("one version for each"));
  EXPECT_THAT(hmtx({in(0, kSO, 0, 2), in(0, kSM, 3, 3)}), HasSubstr("next version begins"));
}

TEST(Invariants, HmtxCopiesAndPlainLinesAnswerForNoVersion) {
  EXPECT_THAT(hmtx({in(0, kSM, 2, 3), in(1, kSS, 2, 4)}), HasSubstr("each S-S"));
  EXPECT_THAT(hmtx({in(0, kSM, 2, 3), in(1, kSS, 0, 3)}), HasSubstr("each S-S"));
  EXPECT_THAT(hmtx({in(0, kSE, 0, 1), in(1, kS)}), HasSubstr("no plain line beside"));
  EXPECT_THAT(hmtx({in(kL2, kSE, 0, 1), in(kL2, kE)}), HasSubstr("in the L2"));
  EXPECT_THAT(hmtx({in(0, kSM, 2, 2), in(kL2, kE)}), HasSubstr("in the L2"));
}

TEST(Invariants, CommitsAreAppliedAtOnce) {
  const auto report = [](int slot, State state, int mod, int high) {
    const auto value = static_cast<std::uint64_t>(mod << 12 | high << 4 | static_cast<int>(state));
    return Trace{Trace::Kind::kLine, 0, static_cast<std::uint32_t>(slot), 0x1000, value};
  };
  CacheView view({.protocol = Protocol::kHmtx});
  for (const Trace& trace : {report(0, kSO, 0, 2), report(1, kSO, 2, 5), report(2, kSM, 5, 7)})
    view.on_trace(0, trace);
  view.on_trace(0, {Trace::Kind::kLcvid, 0, 0, 0, 3});
  EXPECT_EQ(view.at(0, 0).name() + view.at(0, 1).name() + view.at(0, 2).name(),
            "IS-O(0,5)S-M(5,7)");
  view.on_trace(0, {Trace::Kind::kLcvid, 0, 0, 0, 7});
  EXPECT_EQ(view.describe(0x1000), "M in L1 0");
}

}  // namespace
}  // namespace txc
