// The cache of models never holds a bad entry.
#include "tb/builder/build_cache.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <sys/personality.h>
#include <sys/syscall.h>

#include <atomic>
#include <csignal>
#include <future>
#include <thread>

#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace {
// What a file system may do with a lock.
enum class Locking : std::uint8_t { kWorks, kIsRefused, kMissesOtherHosts };
std::atomic<Locking> locking = Locking::kWorks;
}  // namespace

extern "C" int flock(int fd, int operation) noexcept {
  if (locking == Locking::kWorks) return static_cast<int>(syscall(SYS_flock, fd, operation));
  errno = ENOLCK;
  return locking == Locking::kIsRefused ? -1 : 0;
}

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

  void TearDown() override { locking = Locking::kWorks; }

  [[nodiscard]] fs::path only(const std::string& name_part) const {
    std::vector<fs::path> found;
    for (const fs::path& file : fs::directory_iterator(folder.path("cache"))) {
      if (is_directory(file) && file.filename().string().find(name_part) != std::string::npos)
        found.push_back(file);
    }
    EXPECT_EQ(found.size(), 1);
    return found.at(0);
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

TEST_F(Cache, BuildersWithNoLockLeaveEachOtherAlone) {
  locking = Locking::kIsRefused;
  EXPECT_EQ(get("a", [&] { EXPECT_EQ(get("a"), "a"); }), "a");
  EXPECT_EQ(get("b",
                [&] {
                  locking = Locking::kWorks;
                  EXPECT_EQ(get("c"), "c");
                }),
            "b");
  EXPECT_EQ(get("a") + get("b"), "ab");
  EXPECT_EQ(builds, 4);
}

TEST_F(Cache, AnotherHostsFolderStaysUntilItIsOld) {
  locking = Locking::kMissesOtherHosts;
  fs::path foreign;
  get("a", [&] { foreign = replaced(only(".build").string(), ".build@", ".build@other-"); });
  fs::create_directory(foreign);
  get("b");
  EXPECT_TRUE(exists(foreign));
  last_write_time(foreign, fs::file_time_type::clock::now() - std::chrono::days(8));
  get("c");
  EXPECT_FALSE(exists(foreign));
}

TEST_F(Cache, DamagedEntryIsBuiltAgain) {
  get("whole");
  for (const std::string& damage : {std::string("who"), std::string(5, '\0')}) {
    write_file(only("entry") / "entry", damage);
    EXPECT_EQ(get("whole"), "whole");
  }
  fs::remove(only("entry") / "entry");
  EXPECT_EQ(get("whole") + get("whole"), "wholewhole");
  EXPECT_EQ(builds, 4);
}

TEST_F(Cache, EachArchitectureHasItsOwnEntry) {
  get("a");
  const int usual = personality(PER_LINUX32);
  if (usual < 0) GTEST_SKIP() << "this host cannot pose as another";
  get("a");
  personality(usual);
  EXPECT_EQ(builds, 2);
}

TEST_F(Cache, RelativeXdgFolderIsIgnoredAndANewOneIsPrivate) {
  const auto tell_folder = [&](const std::string& xdg) {
    unsetenv("TXSIM_CACHE");
    setenv("HOME", folder.path().c_str(), 1);
    setenv("XDG_CACHE_HOME", xdg.c_str(), 1);
    fmt::print(stderr, "{}", BuildCache::default_folder().string());
    _exit(0);
  };
  EXPECT_EXIT(tell_folder("relative"), testing::ExitedWithCode(0),
              testing::Eq(folder.path(".cache/txcache")));
  EXPECT_EXIT(tell_folder(folder.path("xdg")), testing::ExitedWithCode(0),
              testing::Eq(folder.path("xdg/txcache")));
  EXPECT_EQ(fs::status(folder.path(".cache")).permissions(), fs::perms::owner_all);
}

// None of these designs gets as far as the compiler.
class Sources : public testing::Test {
 protected:
  [[nodiscard]] ModelBuilder builder() const { return ModelBuilder({.rtl = rtl}); }

  static std::string complaint(ModelBuilder builder) {
    try {
      builder.load(machine("tiny", Protocol::kMoesi, "cores=1"), {});
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  }

  TempFolder folder;
  std::string rtl = broken_rtl(folder, {"files.f", "txc_top.sv", "txc_top.sv\nextra/own.sv"});
};

TEST_F(Sources, ModelIsBuiltFromWhatWasHashed) {
  fs::create_directory(folder.path("elsewhere"));
  fs::create_directory_symlink(folder.path("elsewhere"), rtl + "/extra");
  write_file(rtl + "/extra/own.sv", "`before\n");
  const ModelBuilder early = builder();
  write_file(rtl + "/.txc_top.sv.swp", "an editor's");
  EXPECT_EQ(builder().fingerprint(), early.fingerprint());

  write_file(rtl + "/extra/own.sv", "`after\n");
  EXPECT_NE(builder().fingerprint(), early.fingerprint());
  EXPECT_THAT(complaint(early), testing::HasSubstr("`before"));
}

TEST_F(Sources, FileOutsideTheRtlIsRefused) {
  fs::create_directory(rtl + "/extra");
  const fs::path outside = data_folder() / "rtl" / "lint.vlt";
  write_file(rtl + "/extra/own.sv", fmt::format("`include \"{}\"\n", outside.string()));
  EXPECT_THAT(complaint(builder()), testing::HasSubstr("lint.vlt is outside"));
}

}  // namespace
}  // namespace txc
