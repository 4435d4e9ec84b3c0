// Sees one of the program's operations through its traps: logs it, finds whose tokens are in its
// way, and repeats it until it takes effect or its transaction aborts.
#pragma once

#include "tb/protocols/token/handlers/conflict_resolver.hpp"

namespace txc {

class TrapHandler {
 public:
  // `thread` is null outside a transaction.
  TrapHandler(Hart& hart, TokenThread* thread, const Operation& operation, HandlerFigures& figures);

  // These return the response that the program gets.
  Operation run();
  Operation resume(Operation trap);

 private:
  Operation handle(const Operation& trap);
  Operation on_conflict(const Operation& trap);
  Operation on_anonymous_readers(const TokenReport& report);
  Operation on_potential_conflict(const TokenReport& report);
  Operation on_others_tokens(int own);
  Operation clear_lazily(int own_tokens);

  bool await_zero(Addr addr);
  [[nodiscard]] ConflictResolver resolver() const;
  int own_tokens();
  bool stop_others();
  bool claim(int own_tokens, std::uint64_t operand);
  void share(std::uint64_t operand);
  void log_ahead();
  Operation repeat();

  Hart& hart_;
  TokenThread* thread_;
  Request request_;
  std::uint64_t label_flags_;
  Addr line_;
  HandlerFigures& figures_;
  bool may_linger_;  // LiteTM: the line's state may have outlived its transactions
  int traps_ = 0;
  bool stopping_ = false;
  bool merged_tokens_ = false;  // a claim has merged several of this thread's tokens into one
};

}  // namespace txc
