// txsim exec on what txcc compiles: the examples, and verif/programs/. `make test-programs` runs
// these.
#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

TXC_ON_EACH_PROTOCOL(CompiledOn);

// ---- Instructions

TEST_P(CompiledOn, EachInstructionGivesWhatTheSpecificationSays) {
  for (const char* name : {"integer", "atomic", "compressed", "machine", "paging"}) {
    SCOPED_TRACE(name);
    compile(fmt::format("verif/programs/{}.S", name));
    expect_pass(on("--set bench.quantum=100"));
    expect_pass(on("--fast-forward"));
  }
}

TEST_F(Compiled, ABareProgramPrintsThroughHtif) {
  compile("verif/programs/htif.S");
  for (const char* flags : {"", "--fast-forward"}) EXPECT_EQ(expect_pass(flags).printed, "hello!");
}

TEST_P(CompiledOn, AnAbortRestoresTheCheckpoint) {
  compile("verif/programs/checkpoint.S");
  if (traits_of(GetParam()).thread_transactions) {
    EXPECT_EQ(expect_pass(on()).result["aborts"]["explicit"], 9);
  } else {
    expect_failure(on(), {}, "exits with status 13\n");  // the line of its first begin
  }
}

TEST_P(CompiledOn, AHartThatOnlyReservesStopsNobody) {
  compile("verif/programs/contend.S", {"-DHARTS=3"});
  expect_pass(on("--machine tiny"));
}

TEST_F(Compiled, SixteenHartsOnOneReservedWordAllFinish) {
  compile("verif/programs/contend.S", {"-DHARTS=16"});
  const Run run = expect_pass("--protocol moesi --machine tiny --cores 16 --set stalls=0");
  EXPECT_EQ(run.counter("exec.threads"), 16);
  EXPECT_EQ(run.counter("exec.failed_scs"), 0);
}

// ---- Ordinary C

class CompiledForBoth : public Compiled, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, CompiledForBoth,
                         testing::Values("words", "numbers", "interpreter", "library", "threads"),
                         name_of_test);

TEST_P(CompiledForBoth, PrintsWhatItDoesOnTheHost) {
  const std::string source = "verif/programs/" + GetParam() + ".c";
  std::filesystem::create_directories(folder.path("work"));
  const std::string text = folder.write(
      "work/text", "total -42 2.7182\n" + read_file(data_folder() / "LICENSE").substr(0, 1200));
  const Words arguments = {"-n", "0x8", "-m3", "text"};

  const ProcessResult built =
      run_process({"cc", "-O2", "-ffp-contract=off", "-pthread", data_folder() / source, "-lm",
                   "-o", folder.path("host")});
  ASSERT_EQ(built.status, 0) << built.err;
  Words command = arguments;
  command.insert(command.begin(), folder.path("host"));
  const ProcessResult host = run_process(command, folder.path("work"));
  ASSERT_EQ(host.status, 0) << host.out;
  ASSERT_GT(host.out.size(), 50);

  compile(source, {"-ffp-contract=off"});
  EXPECT_EQ(expect_pass("--protocol moesi", arguments).printed, host.out);
  compile(source, {"-O0"});
  EXPECT_EQ(expect_pass("--protocol moesi --fast-forward", arguments).printed, host.out);
}

// ---- Transactions

TEST_P(CompiledOn, TheBankHasOneAnswer) {
  compile("examples/riscv/bank.c");
  const Words arguments = {"-n", "100", "-t", "6"};
  const Run run = expect_pass(on("--fast-forward --set bench.quantum=500"), arguments);
  EXPECT_EQ(run.printed,
            "100 transfers, 0 failed audits, 0 wrong balances, digest 1af95b71aed59f3a\n");
  EXPECT_EQ(run.result["commits"].get<int>() + run.result["fallbacks"].get<int>(), 104);
  EXPECT_EQ(run.result["commits"] > 50, traits_of(GetParam()).thread_transactions);
  EXPECT_GT(run.counter("exec.switches"), 4);
}

TEST_P(CompiledOn, TheQueueCountsThePrimes) {
  compile("examples/riscv/queue.c");
  EXPECT_EQ(expect_pass(on("--fast-forward"), {"400"}).printed,
            "78 primes below 400; a sieve finds 78\n");
}

TEST_P(CompiledOn, RestartsAllocationsAndOutputWorkInTransactions) {
  compile("verif/programs/transactions.c");
  EXPECT_EQ(expect_pass(on("--fast-forward")).printed, "0 1 2 ok\n");
}

TEST_F(Compiled, ASchedulerMakesThreadsWait) {
  compile("examples/riscv/bank.c");
  const Run run = expect_pass(
      "--protocol litetm --machine tiny --fast-forward --set scheduler=pool --set "
      "bench.quantum=2000",
      {"-n", "60", "-t", "7"});
  EXPECT_GT(run.counter("sched.wait_cycles"), 0);
}

TEST_F(Compiled, ThePipelineMeetsWrongPathsAndInterrupts) {
  compile("examples/riscv/pipeline.c");
  const Run run = expect_pass("--protocol hmtx --fast-forward");
  EXPECT_THAT(run.printed, testing::HasSubstr("ends at node 90"));
  EXPECT_GT(run.result["commits"], 75);
  EXPECT_GT(run.result["aborts"]["conflict"], 0);
  for (const char* counter : {"exec.wrong_path_loads", "exec.interrupts", "hmtx.slas"})
    EXPECT_GT(run.counter(counter), 0) << counter;
}

// ---- One case of cases.c for each run

class CompiledCase : public Compiled {
 protected:
  CompiledCase() { compile("verif/programs/cases.c"); }
};

TEST_F(CompiledCase, ArgumentsAndStreamsArriveAsTheyAre) {
  input = "typed";
  const Run run = expect_pass("", {"echo", "--json", "", "[a,b]", "two words", "--"});
  EXPECT_EQ(run.printed, "<--json><><[a,b]><two words><-->typed");
  EXPECT_THAT(run.err, testing::HasSubstr("to stderr\n"));
}

TEST_F(CompiledCase, EachEndIsToldWithItsPlace) {
  EXPECT_EQ(exec("", {"exit_with", "7"}).result["exit_status"], 7);
  const std::string at = R"(pc 0x[0-9a-f]+ \()";
  for (const auto& [name, pattern] : std::vector<std::pair<std::string, std::string>>{
           {"fail_assertion", "Assertion .* failed.*status 134"},
           {"load_wildly",
            at + R"(load_wildly\+0x.*wild load of 8 bytes at 0x8, which is not mapped)"},
           {"load_wildly_in_transaction", at + "load_wildly.*wild load"},
           {"store_to_constant", at + R"(store_to_constant.*\(constant\), which is read-only)"},
           {"jump_wildly", at + "shared.*wild jump.*return address is main"},
           {"run_illegally", at + "run_illegally.*illegal instruction 0x04000053"},
           {"use_hmtx", at + "mtx_init.*needs --protocol hmtx"},
           {"end_nothing", at + "tx_end.*none is open"},
           {"deadlock", "deadlock.*thread 0 at " + at + ".*lock_wait"}}) {
    expect_failure("", {name}, pattern);
  }
  expect_failure("--fast-forward", {"recurse"}, at + "recurse.*wild store");
  expect_failure("--max-cycles 40000", {"spin"}, "--max-cycles 40000: thread 0 at " + at + "spin");
  expect_failure("--protocol hmtx", {"abort_with_no_handler"}, "has not run MTX_INIT");
}

TEST_F(CompiledCase, FilesOpenOnlyBelowTheWorkingDirectory) {
  namespace fs = std::filesystem;
  fs::create_directories(folder.path("work/sub"));
  const std::string inside = folder.write("work/sub/inside", "i");
  const std::string outside = folder.write("workshop", "o");
  fs::create_symlink(outside, folder.path("work/link"));
  fs::create_symlink(folder.path(), folder.path("work/up"));
  fs::create_symlink(folder.path("new"), folder.path("work/dangling"));

  for (const std::string& path : Words{"sub/inside", "./sub/../sub/inside", inside})
    EXPECT_EQ(expect_pass("--fast-forward", {"use_file", path, "r"}).printed, "i");
  for (const std::string& path :
       Words{"../workshop", outside, "link", "up/workshop", "sub/../../workshop"}) {
    expect_failure("--fast-forward", {"use_file", path, "r"},
                   "not below the working directory.*status 13");
    expect_failure("--fast-forward --allow-write", {"use_file", path, "w"}, "status 13");
    expect_failure("--fast-forward --allow-write", {"remove_file", path}, "status 13");
    expect_failure("--fast-forward --allow-write", {"rename_file", inside, path}, "status 13");
  }
  expect_failure("--fast-forward", {"use_file", "absent/../up/workshop", "r"}, "status 2\n");
  expect_failure("--fast-forward --allow-write", {"use_file", "dangling", "w"}, "status 13");
  for (const std::string& path : Words{"../workshop", "link", "up/workshop", "up/"})
    expect_pass("--fast-forward --allow-write", {"try_each_call", path});
  for (const char* name : {"replace_own_folder", "remove_through_long_path"})
    expect_pass("--fast-forward --allow-write", {name});
  EXPECT_FALSE(fs::exists(folder.path("new")));
  EXPECT_EQ(read_file(outside), "o");
}

TEST_F(CompiledCase, WritingNeedsItsFlag) {
  std::filesystem::create_directories(folder.path("work"));
  const std::string kept = folder.write("work/kept", "old ");
  for (const char* mode : {"w", "a", "r+"})
    expect_failure("", {"use_file", "kept", mode}, "without --allow-write");
  expect_failure("", {"remove_file", "kept"}, "without --allow-write");
  expect_pass("--fast-forward", {"try_each_change", "kept"});
  expect_failure("--allow-write", {"use_file", "kept", "wx"}, "status 17");
  expect_pass("--allow-write", {"use_file", "kept", "a"});
  EXPECT_EQ(read_file(kept), "old written");
  expect_failure("--allow-write --fast-forward", {"crash_with_mapped_file", "kept"}, "wild load");
  EXPECT_EQ(read_file(kept), "Old written");
  expect_pass("--allow-write", {"rename_file", "kept", "moved"});
  expect_pass("--allow-write", {"remove_file", "moved"});
  EXPECT_TRUE(std::filesystem::is_empty(folder.path("work")));
}

TEST_F(CompiledCase, OnlyTheRegionsCountAndTheRestMayBeSkipped) {
  const Run whole = expect_pass("", {"measure", "100"});
  EXPECT_EQ(whole.result["cycles"], 1000);
  const Run skipped = expect_pass("--fast-forward", {"measure", "100000"});
  EXPECT_EQ(skipped.result["cycles"], 1000);
  EXPECT_EQ(skipped.printed, "100000\n");
  EXPECT_LT(skipped.result["accesses"], 1000);
  EXPECT_THAT(expect_pass("--fast-forward", {"echo"}).err,
              testing::HasSubstr("never calls roi_begin()"));
}

TEST_F(CompiledCase, BlameNamesTheVariableAndTheInstructions) {
  const nlohmann::json result =
      expect_pass("--protocol besteffort --blame", {"share_falsely"}).result;
  const nlohmann::json& worst = result.at("blame").at(0);
  EXPECT_GT(worst["false_sharing"], 0);
  const nlohmann::json& sites = worst["sites"][0];
  EXPECT_THAT((Words{sites["loser"]["symbol"], sites["winner"]["symbol"]}),
              testing::UnorderedElementsAre("shared", "shared+0x8"));
  EXPECT_THAT(sites["loser"]["function"].get<std::string>(), testing::StartsWith("count_up+0x"));
  EXPECT_EQ(result["abort_pcs"][0]["cause"], "conflict");

  const ProcessResult table = txsim({"exec", folder.path("program.elf"), "--protocol", "besteffort",
                                     "--blame", "--", "share_falsely"});
  EXPECT_THAT(table.out, testing::ContainsRegex(
                             R"(shared.* at 0x[0-9a-f]+ \(count_up\+0x[0-9a-f]+\) lost to a)"));
}

TEST_F(Compiled, UnderDptmOnlyAStoreIsBlamed) {
  compile("examples/riscv/queue.c");
  const nlohmann::json sites = expect_pass("--fast-forward --blame").result["blame"][0]["sites"];
  ASSERT_GT(sites.size(), 2);
  for (const nlohmann::json& pair : sites) EXPECT_EQ(pair.at("winner").at("op"), "store");
}

TEST_F(CompiledCase, ThreadsKeepTheirOutputAndTheirStoresInOrder) {
  EXPECT_THAT(expect_pass("--history history", {"print_at_once"}).printed,
              testing::MatchesRegex("(aaaa aaaa\n|bbbb bbbb\n){20}"));
  std::map<int, nlohmann::json> last_stores;
  for (const nlohmann::json& access : json_lines(read_file(folder.path("work/history")))) {
    if (access.value("op", "") != "store") continue;
    const nlohmann::json last = std::exchange(last_stores[access["core"]], access);
    const auto line = [](const nlohmann::json& store) {
      return line_of(std::stoul(store["addr"].get<std::string>(), nullptr, 16));
    };
    ASSERT_TRUE(last.is_null() || line(last) == line(access) || last["end"] < access["start"])
        << last << access;
  }
  EXPECT_EQ(last_stores.size(), 2);
}

TEST_F(CompiledCase, ItMayExitWhileOthersAreInTransactions) {
  for (const ProtocolInfo& info : kProtocols)
    expect_pass(fmt::format("--protocol {} --set bench.quantum=300", info.name),
                {"exit_under_transactions"});
}

TEST_F(CompiledCase, MemoryThatIsFreedElsewhereOrByAJoinIsUsedAgain) {
  expect_pass("--fast-forward --max-cycles 50000", {"free_elsewhere"});
  expect_pass("--fast-forward", {"join_many"});
}

TEST_F(CompiledCase, ThreadsShareTheSeedOfDrand48) { expect_pass("", {"draw_in_thread"}); }

// QEMU cannot judge these.
TEST_F(CompiledCase, AffinityRobustMutexesAndHandlersMasksHold) {
  for (const char* name :
       {"move_between_harts", "die_with_mutex", "mask_in_handler", "pause_among_spinners"})
    expect_pass("--protocol moesi", {name});
}

TEST_F(CompiledCase, ACallThatIsLackingIsNamedOnce) {
  EXPECT_EQ(expect_pass("", {"make_lacking_calls"}).err,
            "txsim: the kernel lacks system call 198 (socket), and returns ENOSYS\n");
}

TEST_F(CompiledCase, TheEnvironmentHasWhatIsGivenAndNoMore) {
  EXPECT_EQ(expect_pass("", {"print_environment"}).printed, "");
  EXPECT_EQ(expect_pass("--env A=1 --env B==", {"print_environment"}).printed, "A=1\nB==\n");
}

TEST_F(CompiledCase, ANewThreadMayAllocateInAVid) {
  expect_pass("--protocol hmtx --fast-forward", {"allocate_in_vid"});
}

TEST_F(CompiledCase, ATrapInAVidIsAnAbort) {
  expect_pass("--protocol hmtx --fast-forward", {"trap_in_vid"});
}

TEST_F(CompiledCase, ABrokenDesignFailsAndItsReplayRepeatsNoOutput) {
  const std::string rtl =
      broken_rtl(folder, {"coherence/home/txc_l2_lookup.sv", "= is_dirty(put_line);", "= 1'b0;"});
  const ProcessResult run =
      txsim({"exec", folder.path("program.elf"), "--protocol", "moesi", "--machine", "tiny",
             "--cores", "2", "--rtl", rtl, "--fast-forward", "--failure-wave",
             folder.path("failure.fst"), "--", "print_then_measure"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, testing::StartsWith("once\nname"));
  EXPECT_THAT(run.out, testing::EndsWith("FAIL\n"));
  EXPECT_THAT(run.err, testing::ContainsRegex("expected 0x.*gtkwave [^\n]*\n$"));
}

}  // namespace
}  // namespace txc
