// The golden model alone.
#include "verif/golden_model.hpp"

#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Operation load(Addr addr, std::uint64_t seen) {
  return {.core = 2, .request = {.op = Op::kLoad, .addr = addr}, .end = 30, .data = seen};
}

Operation store(Addr addr, std::uint64_t value) {
  return {.request = {.op = Op::kStore, .addr = addr, .data = value}};
}

TEST(GoldenModel, FailureSaysWhatWhereAndWhen) {
  GoldenModel golden;
  golden.init(0x1008, 5);
  EXPECT_THAT(
      [&] { golden.apply(load(0x1008, 6)); },
      ThrowsMessage<Failure>("cycle 30, core 2, line 0x1000: load8 0x1008: expected 0x5, saw 0x6"));
}

TEST(GoldenModel, TransactionReplaysAtItsCommit) {
  GoldenModel golden;
  golden.replay(std::array{store(0, 1), load(0, 1)}, 40);
  golden.apply(store(0, 2));
  EXPECT_THAT([&] { golden.replay(std::array{load(0, 1)}, 50); },
              ThrowsMessage<Failure>(HasSubstr("replayed at its commit: expected 0x2, saw 0x1")));
}

TEST(GoldenModel, ReleasedLoadIsNotReplayed) {
  GoldenModel golden;
  Operation outdated = load(0, 1);
  outdated.released = true;
  golden.replay(std::array{outdated, store(8, 2)}, 40);
  EXPECT_EQ(golden.memory().read(8, 8), 2);
  EXPECT_THROW(golden.replay(std::array{outdated, load(0, 1)}, 50), Failure);
}

TEST(GoldenModel, FinalComparisonSeesLostAndStrayWrites) {
  GoldenModel golden;
  golden.apply(store(0x40, 1));
  Memory memory;
  EXPECT_THAT([&] { golden.compare(memory, 0); }, ThrowsMessage<Failure>(HasSubstr("at 0x40")));
  memory.write(0x40, 8, 1);
  EXPECT_NO_THROW(golden.compare(memory, 0));
  memory.write(0x2038, 1, 1);
  EXPECT_THAT([&] { golden.compare(memory, 0); }, ThrowsMessage<Failure>(HasSubstr("at 0x2038")));
}

}  // namespace
}  // namespace txc
