// Page migration (3.4): a page moves to another frame with its tokens, and no transaction notices.
#pragma once

#include <functional>

#include "tb/protocols/token/handlers/hart.hpp"
#include "tb/protocols/token/handlers/layout.hpp"
#include "tb/protocols/token/handlers/report.hpp"

namespace txc {

inline void move_page(Hart& hart, Addr page, const std::function<void()>& interrupt_others) {
  // A busy buffer holds a physical address, so no lazy clearing may be under way.
  const Addr locks = hart.config().protocol == Protocol::kLiteTm ? kLineLocks : 0;
  hart.lock(kPageMoverLock);
  for (Addr lock = 0; lock < locks; ++lock) hart.lock(lock_of(lock * kLineBytes));
  hart.shoot_down(page, interrupt_others);
  hart.note_moving(page);

  for (Addr line = 0; line < kPageBytes; line += kLineBytes) {
    const TokenReport taken(
        hart.execute_with_retries({.op = Op::kExchange, .addr = page + line}).data);
    for (Addr word = line; word < line + kLineBytes; word += 8) {
      const std::uint64_t value = hart.load(page + word);
      hart.execute_with_retries(
          {.op = Op::kStore, .addr = kSparePage + word, .data = value, .intent = Intent::kEscape});
    }
    hart.execute_with_retries(
        {.op = Op::kExchange, .addr = kSparePage + line, .data = taken.tokens});
  }

  hart.trade_frames(page, kSparePage);
  hart.note_moving(std::nullopt);
  hart.store(kMovingPage, 0);
  for (Addr lock = 0; lock < locks; ++lock) hart.unlock(lock_of(lock * kLineBytes));
  hart.unlock(kPageMoverLock);
}

}  // namespace txc
