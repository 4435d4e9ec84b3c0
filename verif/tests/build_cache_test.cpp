// The cache of models never holds a bad entry.
#include "tb/build_cache.hpp"

#include <atomic>
#include <csignal>
#include <future>
#include <thread>

#include "tb/files.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

class Cache : public testing::Test {
 protected:
  // Builds a file that holds its inputs, slowly and in two halves.
  std::string get(
      const std::string& inputs, const std::function<void()>& half_way = [] {}) {
    return read_file(
        BuildCache(folder.path("cache")).get("entry", inputs, [&](const fs::path& scratch) {
          ++builds;
          write_file(scratch / "file", "half");
          half_way();
          write_file(scratch / "file", inputs);
          return scratch / "file";
        }));
  }

  TempFolder folder;
  std::atomic<int> builds = 0;
};

TEST_F(Cache, BuildsOnceForEachInput) {
  EXPECT_EQ(get("a") + get("b") + get("a"), "aba");
  EXPECT_EQ(builds, 2);
}

TEST_F(Cache, SecondBuilderWaitsForTheFirst) {
  std::future<std::string> second;
  const std::string first = get("a", [&] {
    second = std::async(std::launch::async, [&] { return get("a"); });
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  });
  EXPECT_EQ(first + second.get(), "aa");
  EXPECT_EQ(builds, 1);
}

TEST_F(Cache, KilledOrFailedBuilderLeavesNoEntry) {
  EXPECT_EXIT(get("a", [] { static_cast<void>(std::raise(SIGKILL)); }),
              testing::KilledBySignal(SIGKILL), "");
  EXPECT_THROW(get("b", [] { throw InputError("no"); }), InputError);
  for (const auto& entry : fs::directory_iterator(folder.path("cache")))
    EXPECT_EQ(entry.path().extension(), ".lock");
  EXPECT_EQ(get("a") + get("b"), "ab");
}

TEST_F(Cache, BuilderSweepsNoFolderThatAnotherIsUsing) {
  EXPECT_EQ(get("a", [&] { EXPECT_EQ(get("b"), "b"); }), "a");
}

}  // namespace
}  // namespace txc
