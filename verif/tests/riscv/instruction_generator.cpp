#include "verif/tests/riscv/instruction_generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "verif/tests/riscv/float_operations.hpp"

namespace txc {
namespace generator {  // keeps these names apart from the tests' in a unity build
namespace {

// ---- Assembly

class Listing {
 public:
  // Relaxation would address data through gp, which holds operands like any other register.
  Listing() { code(".option norelax; .text; .globl _start; _start:"); }

  template <typename... Arguments>
  void code(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    program_.assembly += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }
  void data(const std::string& line) { data_ += line + '\n'; }
  void data(Bits word) { data(fmt::format(".dword {:#x}", word)); }

  void describe_record(std::string text) { program_.records.push_back(std::move(text)); }
  [[nodiscard]] std::size_t records() const { return program_.records.size(); }

  void write(const char* label, std::size_t bytes) {
    code("li a0, 1; lla a1, {}; li a2, {}; li a7, 64; ecall", label, bytes);
  }

  GeneratedProgram finish() {
    code("li a0, 0; li a7, 93; ecall");
    code(".data; .balign 8\n{}.bss; .balign 8; results: .skip 2048", data_);
    return std::move(program_);
  }

 private:
  GeneratedProgram program_;
  std::string data_;
};

// Each case loads its operands from a pool, runs one instruction and stores one record.
class RandomProgram {
 public:
  explicit RandomProgram(std::uint64_t seed) : rng_(seed, Rng::Stream::kWorkload) {
    // These change with the seed, so that every register is an operand in some program.
    results_ = rng_.between(18, 22);
    pool_ = rng_.between(23, 27);
    scratch_ = rng_.between(28, 31);
    add_integer_cases();
    add_compressed_cases();
    add_memory_cases();
    add_control_cases();
    add_float_cases();
  }
  RandomProgram(const RandomProgram&) = delete;
  RandomProgram& operator=(const RandomProgram&) = delete;

  GeneratedProgram generate(int count) {
    begin_block();
    out_.code("fscsr x0");
    for (int reg = 0; reg < 32; ++reg) {
      if (!is_reserved(reg)) load('x', reg, integer_operand(rng_));
      load('f', reg, rng_.bits());
    }
    // The cases are dealt like cards, so that a short program has them all.
    for (std::size_t left = 0; count > 0; --count) {
      if (left == 0) left = deck_.size();
      const int card = rng_.below(static_cast<int>(left));
      std::swap(deck_[card], deck_[--left]);
      description_.clear();
      deck_[left]();
    }
    record_registers();
    end_block();
    record_arena();
    return out_.finish();
  }

 private:
  using Names = std::initializer_list<const char*>;
  // A block's operands and records are within reach of a 12-bit offset.
  static constexpr int kBlockRecords = 32;
  // Loads and stores use an arena with a page boundary in its middle.
  static constexpr int kArenaBytes = 256;

  struct Access {
    const char* name;
    char file;
    int bytes;
    bool is_store;
  };

  // ---- Registers, operands and records

  [[nodiscard]] bool is_reserved(int reg) const {
    return reg == results_ || reg == pool_ || reg == scratch_;
  }
  int nonzero_register(int except = 0) {
    for (;;) {
      const int reg = rng_.between(1, 31);
      if (!is_reserved(reg) && reg != except) return reg;
    }
  }
  int any_register(char file = 'x') {
    if (file == 'f') return rng_.below(32);
    return rng_.one_in(12) ? 0 : nonzero_register();
  }
  int compressed_register() { return rng_.between(8, 15); }

  int immediate(int least, int most) {
    return rng_.one_in(3) ? rng_.pick({least, most, std::max(least, -1), std::max(least, 0), 1})
                          : rng_.between(least, most);
  }
  int nonzero_immediate(int least, int most) {
    const int number = immediate(least, most);
    return number == 0 ? most : number;
  }

  void load(char file, int reg, Bits operand) {
    out_.code("{0} {1}{2}, {3}(x{4})", file == 'f' ? "fld" : "ld", file, reg, 8 * pooled_++, pool_);
    out_.data(operand);
    description_ += fmt::format("{}{} = {:#x}; ", file, reg, operand);
  }
  // Now and then an operand is what an earlier instruction left, to test the register file.
  void give(char file, int reg, Bits operand) {
    if ((file == 'f' || reg != 0) && !rng_.one_in(16)) load(file, reg, operand);
  }
  void give(int reg) { give('x', reg, integer_operand(rng_)); }
  void give_pair(int rs1, int rs2) {
    Operands pair = {integer_operand(rng_), integer_operand(rng_)};
    if (rng_.one_in(8)) pair[1] = pair[0];
    if (rng_.one_in(6)) {  // division's overflow and zero
      pair = {rng_.pick<Bits>({Bits{1} << 63, Bits{1} << 31, ~low_bits(31), pair[0]}),
              rng_.pick<Bits>({~Bits{0}, ~Bits{0}, low_bits(32), 0, Bits{1} << 32})};
    }
    give('x', rs1, pair[0]);
    give('x', rs2, pair[1]);
  }
  void point(int reg, int arena_offset) {
    out_.code("lla x{}, arena + {}", reg, arena_offset);
    description_ += fmt::format("x{} = arena + {}; ", reg, arena_offset);
  }

  // What the case is about. The assembler may compress only the instructions around it.
  template <typename... Arguments>
  void test(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    const std::string text = fmt::format(format, std::forward<Arguments>(arguments)...);
    out_.code(".option {}; {}; .option rvc", text.starts_with("c.") ? "rvc" : "norvc", text);
    description_ += text + "; ";
  }

  void store_word(int word, char file, int reg) {
    out_.code("{} {}{}, {}(x{})", file == 'f' ? "fsd" : "sd", file, reg, 16 * recorded_ + 8 * word,
              results_);
  }
  void end_record(const std::string& contents) {
    out_.describe_record(fmt::format("{}the record holds {}", description_, contents));
    if (++recorded_ < kBlockRecords) return;
    end_block();
    begin_block();
  }
  void record(int rd, int other = 0) {
    store_word(0, 'x', rd);
    store_word(1, 'x', other);
    end_record(fmt::format("x{} and x{}", rd, other));
  }
  void record_with_fcsr(char file, int rd) {
    store_word(0, file, rd);
    out_.code("frcsr x{}", scratch_);
    store_word(1, 'x', scratch_);
    end_record(fmt::format("{}{} and fcsr", file, rd));
  }
  void store_arena_word(int word, int offset) {
    out_.code("ld x{}, arena + {}", scratch_, offset & ~7);
    store_word(word, 'x', scratch_);
  }

  void begin_block() {
    out_.data(fmt::format("pool_{}:", out_.records()));
    out_.code("lla x{}, results; lla x{}, pool_{}", results_, pool_, out_.records());
    pooled_ = recorded_ = 0;
  }
  // The output leaves block by block, so that a crash is placed too.
  void end_block() { out_.write("results", recorded_ * GeneratedProgram::kRecordBytes); }

  void record_registers() {
    description_ = "at the end; ";
    for (int reg = 0; reg < 32; ++reg) {
      store_word(0, 'x', reg);
      store_word(1, 'f', reg);
      end_record(fmt::format("x{0} and f{0}", reg));
    }
  }
  void record_arena() {
    out_.data(fmt::format(".balign 4096; .skip {}; arena:", 4096 - kArenaBytes / 2));
    for (int offset = 0; offset < kArenaBytes; offset += 16) {
      out_.data(rng_.bits());
      out_.data(rng_.bits());
      out_.describe_record(fmt::format("at the end; the record holds arena + {}", offset));
    }
    out_.write("arena", kArenaBytes);
  }

  // ---- Cases

  template <typename Case>
  void add(Names names, Case one) {
    for (const char* name : names) deck_.emplace_back([=] { one(name); });
  }

  void add_with_immediate(Names names, int least, int most) {
    add(names, [=, this](const char* name) {
      const int rd = any_register();
      const int rs1 = any_register();
      give(rs1);
      test("{} x{}, x{}, {}", name, rd, rs1, immediate(least, most));
      record(rd, rs1);
    });
  }

  void add_integer_cases() {
    add({"add",  "sub",  "sll",  "slt",  "sltu", "xor",   "srl",  "sra",    "or",    "and",
         "addw", "subw", "sllw", "srlw", "sraw", "mul",   "mulh", "mulhsu", "mulhu", "mulw",
         "div",  "divu", "rem",  "remu", "divw", "divuw", "remw", "remuw"},
        [this](const char* name) {
          const int rd = any_register();
          const int rs1 = rng_.one_in(8) ? rd : any_register();
          const int rs2 = rng_.one_in(8) ? rd : any_register();
          give_pair(rs1, rs2);
          test("{} x{}, x{}, x{}", name, rd, rs1, rs2);
          record(rd, rs1);
        });
    add_with_immediate({"addi", "slti", "sltiu", "xori", "ori", "andi", "addiw"}, -2048, 2047);
    add_with_immediate({"slli", "srli", "srai"}, 0, 63);
    add_with_immediate({"slliw", "srliw", "sraiw"}, 0, 31);
    add({"lui", "auipc"}, [this](const char* name) {
      const int rd = any_register();
      test("{} x{}, {:#x}", name, rd, immediate(0, 0xfffff));
      record(rd);
    });
    add({"fence", "fence r, rw", "fence w, w", "fence.tso", "fence.i", "c.nop"},
        [this](const char* name) {
          test("{}", name);
          record(any_register());
        });
  }

  // With x0 as the destination, those that allow it are hints and must do nothing.
  void add_compressed_cases() {
    const auto in_place = [this](const char* name, int rd, int number) {
      give(rd);
      test("{} x{}, {}", name, rd, number);
      record(rd);
    };
    const auto add_in_place = [&](Names names, auto choose) {
      add(names, [=](const char* name) {
        const std::array<int, 2> choice = choose();
        in_place(name, choice[0], choice[1]);
      });
    };
    add_in_place({"c.addi", "c.li"}, [this] {
      return std::array{any_register(), immediate(-32, 31)};
    });
    add_in_place({"c.addiw"}, [this] {
      return std::array{nonzero_register(), immediate(-32, 31)};
    });
    add_in_place({"c.andi"}, [this] {
      return std::array{compressed_register(), immediate(-32, 31)};
    });
    add_in_place({"c.slli"}, [this] { return std::array{any_register(), immediate(1, 63)}; });
    add_in_place({"c.srli", "c.srai"}, [this] {
      return std::array{compressed_register(), immediate(1, 63)};
    });
    add_in_place({"c.lui"}, [this] {
      return std::array{nonzero_register(2), nonzero_immediate(-32, 31) & 0xfffff};
    });
    add_in_place({"c.addi16sp"}, [this] { return std::array{2, 16 * nonzero_immediate(-32, 31)}; });
    add({"c.addi4spn"}, [this](const char* name) {
      const int rd = compressed_register();
      give(2);
      test("{} x{}, x2, {}", name, rd, 4 * immediate(1, 255));
      record(rd, 2);
    });
    const auto on_pair = [this](const char* name, std::array<int, 2> pair) {
      give_pair(pair[0], pair[1]);
      test("{} x{}, x{}", name, pair[0], pair[1]);
      record(pair[0], pair[1]);
    };
    add({"c.mv", "c.add"}, [=, this](const char* name) {
      on_pair(name, {any_register(), nonzero_register()});
    });
    add({"c.sub", "c.xor", "c.or", "c.and", "c.subw", "c.addw"}, [=, this](const char* name) {
      on_pair(name, {compressed_register(), compressed_register()});
    });
  }

  void access_case(const Access& access) {
    const std::string_view name = access.name;
    int reg = any_register(access.file);
    int base = nonzero_register();
    int offset = immediate(-2048, 2047);
    if (name.ends_with("sp")) {
      if (access.file == 'x' && !access.is_store) reg = nonzero_register();
      base = 2;
      offset = access.bytes * immediate(0, 63);
    } else if (name.starts_with("c.")) {
      reg = compressed_register();
      base = compressed_register();
      offset = access.bytes * immediate(0, 31);
    }
    const int anywhere = rng_.below(kArenaBytes - 16);
    const int place = rng_.pick(
        {anywhere, anywhere & -access.bytes, 64 - rng_.below(8), kArenaBytes / 2 - rng_.below(8)});
    if (access.is_store) give(access.file, reg, rng_.bits());
    point(base, place - offset);
    test("{} {}{}, {}(x{})", name, access.file, reg, offset, base);
    if (!access.is_store) return record_with_fcsr(access.file, reg);
    store_arena_word(0, place);
    store_arena_word(1, place + 8);
    end_record(fmt::format("arena + {}", place & ~7));
  }

  // Fills an aligned place in the arena, points `base` at it, and gives `rs2` an operand.
  int prepare_atomic(char size, int base, int rs2) {
    const int place = rng_.below(kArenaBytes) & (size == 'w' ? -4 : -8);
    point(base, place);
    load('x', scratch_, integer_operand(rng_));
    test("s{} x{}, (x{})", size, scratch_, base);
    if (rs2 != base) give(rs2);
    return place;
  }
  void record_atomic(int rd, int place) {
    store_word(0, 'x', rd);
    store_arena_word(1, place);
    end_record(fmt::format("x{} and arena + {}", rd, place & ~7));
  }
  const char* ordering() { return rng_.pick({"", ".aq", ".rl", ".aqrl"}); }

  void amo_case(const char* name, char size) {
    const int base = nonzero_register();
    const int rs2 = any_register();
    const int rd = rng_.pick({base, rs2, any_register(), any_register()});
    const int place = prepare_atomic(size, base, rs2);
    test("{}.{}{} x{}, x{}, (x{})", name, size, ordering(), rd, rs2, base);
    record_atomic(rd, place);
  }

  // An SC may always fail, so it is tried until it succeeds.
  void reservation_case(char size) {
    const int base = nonzero_register();
    const int rs2 = any_register();
    const int rd = rng_.one_in(8) ? 0 : nonzero_register(base);
    const int place = prepare_atomic(size, base, rs2);
    out_.code("1:");
    test("lr.{}{} x{}, (x{})", size, ordering(), rd, base);
    test("sc.{}{} x{}, x{}, (x{})", size, ordering(), scratch_, rs2, base);
    out_.code("bnez x{}, 1b", scratch_);
    record_atomic(rd, place);
  }

  void add_memory_cases() {
    const auto add_accesses = [this](char file, int bytes, Names loads, Names stores) {
      add(loads, [=, this](const char* name) { access_case({name, file, bytes, false}); });
      add(stores, [=, this](const char* name) { access_case({name, file, bytes, true}); });
    };
    add_accesses('x', 1, {"lb", "lbu"}, {"sb"});
    add_accesses('x', 2, {"lh", "lhu"}, {"sh"});
    add_accesses('x', 4, {"lw", "lwu", "c.lw", "c.lwsp"}, {"sw", "c.sw", "c.swsp"});
    add_accesses('x', 8, {"ld", "c.ld", "c.ldsp"}, {"sd", "c.sd", "c.sdsp"});
    add_accesses('f', 4, {"flw"}, {"fsw"});
    add_accesses('f', 8, {"fld", "c.fld", "c.fldsp"}, {"fsd", "c.fsd", "c.fsdsp"});
    for (const char size : {'w', 'd'}) {
      add({"amoswap", "amoadd", "amoxor", "amoand", "amoor", "amomin", "amomax", "amominu",
           "amomaxu"},
          [=, this](const char* name) { amo_case(name, size); });
      deck_.emplace_back([=, this] { reservation_case(size); });
    }
  }

  // `jump` lacks only its target, the label 1. The scratch register tells whether it was taken,
  // and the gap of illegal instructions stops a jump that goes astray.
  void jump_case(const std::string& jump, int reach, int rd, bool names_target = true) {
    const int gap = 2 * rng_.below(rng_.one_in(8) ? reach / 2 - 12 : 8) + 2;
    const bool is_backward = names_target && rng_.one_in(3);
    out_.code("li x{}, 1", scratch_);
    if (is_backward) out_.code("j 2f; 1: j 3f; .skip {}; 2:", gap);
    const char* target = is_backward ? " 1b" : " 1f";
    test("{}{}", jump, names_target ? target : "");
    out_.code("li x{}, 0", scratch_);
    if (!is_backward) out_.code("j 3f; .skip {}; 1:", gap);
    out_.code("3:");
    record(rd, scratch_);
  }

  void loop_case(const char* name) {
    const int rd = nonzero_register();
    const int rs2 = nonzero_register(rd);
    give_pair(rd, rs2);
    test(
        "li x{0}, {1}; 1: {2} x{3}, x{3}, x{4}; add x{4}, x{4}, x{0}; addi x{0}, x{0}, -1; "
        "bnez x{0}, 1b",
        scratch_, rng_.between(1, 6), name, rd, rs2);
    record(rd, rs2);
  }

  void add_control_cases() {
    add({"beq", "bne", "blt", "bge", "bltu", "bgeu"}, [this](const char* name) {
      const int rs1 = any_register();
      const int rs2 = any_register();
      give_pair(rs1, rs2);
      jump_case(fmt::format("{} x{}, x{},", name, rs1, rs2), 4096, rs1);
    });
    add({"c.beqz", "c.bnez"}, [this](const char* name) {
      const int rs1 = compressed_register();
      give('x', rs1, rng_.one_in(2) ? 0 : integer_operand(rng_));
      jump_case(fmt::format("{} x{},", name, rs1), 256, rs1);
    });
    add({"c.j"}, [this](const char* name) { jump_case(name, 2048, 1); });
    add({"jal"}, [this](const char* name) {
      const int rd = any_register();
      jump_case(fmt::format("{} x{},", name, rd), 16384, rd);
    });
    // These must clear the target's lowest bit.
    add({"jalr"}, [this](const char* name) {
      const int rs1 = nonzero_register();
      const int rd = rng_.one_in(3) ? rs1 : any_register();
      const int offset = immediate(-2048, 2047);
      out_.code("lla x{}, 1f + {}", rs1, rng_.below(2) - offset);
      jump_case(fmt::format("{} x{}, {}(x{})", name, rd, offset, rs1), 64, rd, false);
    });
    add({"c.jr", "c.jalr"}, [this](const char* name) {
      const int rs1 = rng_.one_in(4) ? 1 : nonzero_register();
      out_.code("lla x{}, 1f + {}", rs1, rng_.below(2));
      jump_case(fmt::format("{} x{}", name, rs1), 64, 1, false);
    });
    add({"mul", "addw"}, [this](const char* name) { loop_case(name); });
  }

  void float_case(const FloatOperation& operation) {
    const Operands operands = operation.operands(rng_);
    std::array<int, 4> registers = {any_register(operation.files[0])};
    for (int i = 1; i <= operation.sources(); ++i) {
      registers.at(i) = any_register(operation.files[i]);
      give(operation.files[i], registers.at(i), operands.at(i - 1));
    }
    // A static mode must work even while frm holds a reserved one.
    const int mode = operation.rounds && rng_.one_in(3) ? kDynamic : rng_.below(5);
    if (mode == kDynamic && (!frm_is_valid_ || rng_.percent(70))) {
      test("fsrmi {}", rng_.below(5));
      frm_is_valid_ = true;
    }
    if (rng_.percent(70)) test("fsflagsi {}", rng_.one_in(6) ? rng_.below(32) : 0);
    test("{}", operation.text(registers, mode));
    record_with_fcsr(operation.files[0], registers[0]);
  }

  void csr_case(std::string_view name, const char* csr) {
    const int rd = any_register();
    if (name.ends_with('i')) {
      test("{} x{}, {}, {}", name, rd, csr, immediate(0, 31));
    } else {
      const int rs1 = rng_.one_in(4) ? rd : any_register();
      give(rs1);
      test("{} x{}, {}, x{}", name, rd, csr, rs1);
    }
    frm_is_valid_ = false;
    record_with_fcsr('x', rd);
  }

  void add_float_cases() {
    for (const FloatOperation& operation : float_operations()) {
      deck_.insert(deck_.end(), operation.rounds ? 5 : 2,
                   [this, operation] { float_case(operation); });
    }
    add({"csrrw", "csrrs", "csrrc", "csrrwi", "csrrsi", "csrrci"}, [this](const char* name) {
      csr_case(name, rng_.pick({"fflags", "frm", "fcsr"}));
    });
  }

  Rng rng_;
  Listing out_;
  std::vector<std::function<void()>> deck_;
  std::string description_;  // of the present case
  int results_ = 0;          // the three registers that hold no operands
  int pool_ = 0;
  int scratch_ = 0;
  int pooled_ = 0;  // in the present block
  int recorded_ = 0;
  bool frm_is_valid_ = true;
};

// ---- Checksums

constexpr int kTableRows = 512;

// A row has, for each source, a corner case and the mask of its bits that the loop randomizes.
void add_operand_table(Listing& out, Rng& rng, const FloatOperation& operation) {
  out.data(fmt::format("{}.table:", operation.name));
  for (int row = 0; row < kTableRows; ++row) {
    const Operands operands = operation.operands(rng);
    const bool stays_close = rng.one_in(3);
    for (int i = 0; i < operation.sources(); ++i) {
      out.data(operands.at(i));
      out.data(operation.noise_mask(rng) & (stays_close ? 1 : ~Bits{0}));
    }
  }
  out.data(fmt::format("{}.end:", operation.name));
}

// s0 counts, s1 walks the table from s2 to s3, s4 is the random state and s5 its multiplier, and
// s6 and s7 are the checksums. Source i is in x(10 + i) or f(10 + i).
void add_checksum_loop(Listing& out, Rng& rng, const FloatOperation& operation, int mode,
                       int count) {
  const bool is_dynamic = operation.rounds && rng.one_in(2);
  out.code("li s0, {0}; lla s2, {1}.table; lla s3, {1}.end", count, operation.name);
  out.code("li s4, {:#x}; li s6, 0; li s7, 0", rng.bits() | 1);
  out.code("fscsr x0; fsrmi {}", is_dynamic ? mode : rng.below(5));
  out.code("1: mv s1, s2; 2:");
  for (int i = 0; i < operation.sources(); ++i) {
    out.code("mul s4, s4, s5; srli t0, s4, 32; xor s4, s4, t0");
    out.code("ld x{0}, {1}(s1); ld t0, {2}(s1); and t0, t0, s4; xor x{0}, x{0}, t0", 11 + i, 16 * i,
             16 * i + 8);
    if (operation.files[i + 1] == 'f') out.code("fmv.d.x f{0}, x{0}", 11 + i);
  }
  const std::string text = operation.text({10, 11, 12, 13}, is_dynamic ? kDynamic : mode);
  out.code("{}", text);
  if (operation.files[0] == 'f') out.code("fmv.x.d x10, f10");
  // The shift keeps two wrong sign bits from cancelling.
  out.code("add s6, s6, x10; mul s6, s6, s5; srli t0, s6, 32; xor s6, s6, t0");
  out.code("fsflags t0, x0; add s7, s7, t0; mul s7, s7, s5");
  out.code("addi s0, s0, -1; beqz s0, 3f; addi s1, s1, {}; bne s1, s3, 2b; j 1b",
           16 * operation.sources());
  out.code("3: lla t0, results; sd s6, 0(t0); sd s7, 8(t0)");
  out.write("results", GeneratedProgram::kRecordBytes);
  out.describe_record(fmt::format("{}{}; the record holds checksums of the results and the flags",
                                  text, is_dynamic ? fmt::format(" with frm = {}", mode) : ""));
}

std::string record_text(std::string_view output, std::size_t index) {
  if (output.size() < (index + 1) * GeneratedProgram::kRecordBytes) return "the output's end";
  std::array<Bits, 2> pair = {};
  for (std::size_t byte = 0; byte < GeneratedProgram::kRecordBytes; ++byte) {
    const Bits value =
        static_cast<unsigned char>(output[index * GeneratedProgram::kRecordBytes + byte]);
    pair.at(byte / 8) |= value << 8 * (byte % 8);
  }
  return fmt::format("{:#018x} {:#018x}", pair[0], pair[1]);
}

}  // namespace
}  // namespace generator

std::string GeneratedProgram::first_difference(std::string_view expected,
                                               std::string_view actual) const {
  if (expected == actual) return "";
  const std::size_t index =
      (std::ranges::mismatch(expected, actual).in1 - expected.begin()) / kRecordBytes;
  return fmt::format("record {}: {}\n  expected {}\n  but got  {}", index,
                     index < records.size() ? records[index] : "one too many",
                     generator::record_text(expected, index),
                     generator::record_text(actual, index));
}

GeneratedProgram random_instructions(std::uint64_t seed, int count) {
  return generator::RandomProgram(seed).generate(count);
}

GeneratedProgram float_checksums(std::uint64_t seed, int count) {
  Rng rng(seed, Rng::Stream::kWorkload);
  generator::Listing out;
  out.code("li s5, 0x9e3779b97f4a7c15");
  for (const generator::FloatOperation& operation : generator::float_operations()) {
    generator::add_operand_table(out, rng, operation);
    for (int mode = 0; mode < (operation.rounds ? 5 : 1); ++mode)
      generator::add_checksum_loop(out, rng, operation, mode, count);
  }
  return out.finish();
}

}  // namespace txc
