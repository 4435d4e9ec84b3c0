// Threads move money between accounts. Run it with: txsim bench examples/bank.cpp
#include "tb/runtime/program.hpp"

class Bank final : public txc::Program {
 public:
  using Program::Program;

  void prepare(txc::Cpu& cpu, txc::Rng& /*rng*/) override {
    for (int i = 0; i < kAccounts; ++i) cpu.store(account(i), 8, kOpening);
  }

  void run(txc::TxCpu& cpu, txc::Rng& rng) override {
    for (int i = 0; cpu.branch(i < setup().iterations); ++i) {
      const txc::Addr from = account(rng.below(kAccounts));
      const txc::Addr to = account(rng.below(kAccounts));
      cpu.atomically([&] {
        const std::uint64_t amount = cpu.load(from, 8) / 2;
        cpu.store(from, 8, cpu.load(from, 8) - amount);
        cpu.store(to, 8, cpu.load(to, 8) + amount);
        cpu.compute(3);
      });
    }
  }

  [[nodiscard]] std::string objection(const txc::Memory& memory) const override {
    std::uint64_t total = 0;
    for (int i = 0; i < kAccounts; ++i) total += memory.read(account(i), 8);
    return total == kAccounts * kOpening ? "" : "the bank holds " + std::to_string(total);
  }

 private:
  static constexpr int kAccounts = 64;
  static constexpr std::uint64_t kOpening = 1000;

  static txc::Addr account(int number) { return 0x1000 + 8 * number; }
};

TXC_PROGRAM(Bank)
