// txsim exec, as far as no cross compiler is needed: these ELF files are put together here.
#include <elf.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "tb/support/files.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

struct SmallElf {
  static constexpr Addr kStart = 0x1'0000;

  Elf64_Ehdr header{
      .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
      .e_type = ET_EXEC,
      .e_machine = EM_RISCV,
      .e_version = EV_CURRENT,
      .e_entry = kStart,
      .e_phoff = sizeof(Elf64_Ehdr),
      .e_shoff = 0,
      .e_flags = 0,
      .e_ehsize = sizeof(Elf64_Ehdr),
      .e_phentsize = sizeof(Elf64_Phdr),
      .e_phnum = 1,
      .e_shentsize = sizeof(Elf64_Shdr),
      .e_shnum = 0,
      .e_shstrndx = 0};
  Elf64_Phdr segment{.p_type = PT_LOAD,
                     .p_flags = PF_R | PF_X,
                     .p_offset = sizeof(Elf64_Ehdr) + sizeof(Elf64_Phdr),
                     .p_vaddr = kStart,
                     .p_paddr = kStart,
                     .p_filesz = 16,
                     .p_memsz = 16,
                     .p_align = 4};
  // It exits with its number of arguments.
  std::array<std::uint32_t, 4> code = {0x0001'3503,   // ld a0, 0(sp)
                                       0xfff5'0513,   // addi a0, a0, -1
                                       0x05d0'0893,   // li a7, 93
                                       0x0000'0073};  // ecall

  [[nodiscard]] std::string bytes() const {
    std::string all(sizeof *this, '\0');
    std::memcpy(all.data(), this, all.size());
    return all;
  }
};

class Exec : public testing::Test {
 protected:
  [[nodiscard]] ProcessResult run_bytes(const std::string& bytes, Words arguments = {}) const {
    arguments.insert(arguments.begin(),
                     {"exec", folder.write("small.elf", bytes), "--protocol", "moesi"});
    return txsim(arguments);
  }

  void expect_refusal(const std::string& bytes, const std::string& reason,
                      const Words& arguments = {}) const {
    const ProcessResult run = run_bytes(bytes, arguments);
    EXPECT_EQ(run.status, 2) << reason;
    EXPECT_THAT(run.err, testing::HasSubstr(reason));
  }

  TempFolder folder;
};

TEST_F(Exec, TheLoadGoesThroughTheDesign) {
  const ProcessResult run = run_bytes(SmallElf().bytes(), {"--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  const nlohmann::json result = nlohmann::json::parse(run.out);
  EXPECT_EQ(result["name"], "small");
  EXPECT_EQ(result["accesses"], 1);
  EXPECT_EQ(result["exit_status"], 0);
  EXPECT_EQ(result["counters"]["memory.reads"], 1);
  EXPECT_EQ(result["counters"]["exec.instructions"], 4);
}

TEST_F(Exec, AnyOtherExitStatusIsAFailure) {
  const ProcessResult run = run_bytes(SmallElf().bytes(), {"--", "--json", "[a,b]", "it's"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, testing::HasSubstr("the program exits with status 3"));
  EXPECT_THAT(run.err, testing::HasSubstr("--seed 1 -- --json '[a,b]' 'it'\\''s'\n"));
}

TEST_F(Exec, RefusesAFileThatItCannotRun) {
  expect_refusal("", "no ELF file");
  expect_refusal("#!/bin/sh\n", "no ELF file");
  const auto changed = [](const std::function<void(SmallElf&)>& change) {
    SmallElf elf;
    change(elf);
    return elf.bytes();
  };
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_machine = EM_X86_64; }),
                 "another architecture, x86-64, and not RISC-V; build it with txcc");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_ident[EI_CLASS] = ELFCLASS32; }),
                 "32-bit");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_ident[EI_DATA] = ELFDATA2MSB; }),
                 "big-endian");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_flags = EF_RISCV_FLOAT_ABI_QUAD; }),
                 "quad-precision");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_type = ET_REL; }), "link it first");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_type = ET_DYN; }),
                 "no static executable");
  expect_refusal(changed([](SmallElf& elf) { elf.header.e_entry += 16; }), "entry point");
  expect_refusal(changed([](SmallElf& elf) { elf.segment.p_type = PT_INTERP; }),
                 "linked dynamically");
  expect_refusal(changed([](SmallElf& elf) { elf.segment.p_memsz = 8; }), "damaged");
  expect_refusal(changed([](SmallElf& elf) { elf.segment.p_memsz = ~0ULL; }), "memory ends at");
  expect_refusal(changed([](SmallElf& elf) { elf.segment.p_vaddr = 1ULL << 47; }),
                 "memory ends at");
  expect_refusal(changed([](SmallElf& elf) { elf.segment.p_offset = ~0ULL; }), "truncated");
}

TEST_F(Exec, RefusesEveryTruncation) {
  const std::string whole = SmallElf().bytes();
  for (std::size_t size = SELFMAG; size < whole.size(); ++size)
    expect_refusal(whole.substr(0, size), "truncated");
}

TEST_F(Exec, RefusesFlagsThatWouldBeIgnoredOrDoHarm) {
  const std::string elf = SmallElf().bytes();
  expect_refusal(elf, "no such setting", {"--set", "bench.iterations=3"});
  expect_refusal(elf, "no such setting", {"--set", "bench.timer=100"});
  expect_refusal(elf, "no protocol in this run", {"--set", "dptm.getx=true"});
  expect_refusal(elf, "at least 1", {"--max-cycles", "0"});
  expect_refusal(elf, "would overwrite", {"--stdout", folder.path("small.elf")});
  expect_refusal(elf, "cannot write", {"--stdout", folder.path("no/such/folder")});
  EXPECT_EQ(read_file(folder.path("small.elf")), elf);
}

TEST_F(Exec, AnIllegalInstructionStopsTheRunAtItsPc) {
  SmallElf elf;
  elf.code[1] = 0xffff'ffff;
  const ProcessResult run = run_bytes(elf.bytes());
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, testing::HasSubstr("pc 0x10004: illegal instruction 0xffffffff"));
}

TEST_F(Exec, MaxCyclesBoundsARunWhetherOrNotItFastForwards) {
  SmallElf elf;
  elf.code[1] = 0x0000'006f;  // j .
  for (const char* flag : {"--blame", "--fast-forward"}) {
    const ProcessResult run = run_bytes(elf.bytes(), {"--max-cycles", "2000", flag});
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.err, testing::HasSubstr("--max-cycles 2000: thread 0 at pc 0x10004"));
  }
}

}  // namespace
}  // namespace txc
