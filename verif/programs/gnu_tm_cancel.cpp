// What needs more of -fgnu-tm than a begin and a commit: cancels, calls that are not safe, and C++.
#include <cstring>
#include <thread>

#include "check.h"

struct Item {
  Item* next;
  double weight;
  char name[5];
};

static Item* items;
static long outer, inner, printed;
static volatile bool yes = true;

[[gnu::transaction_safe, gnu::noinline]] static void push(double weight) {
  items = new Item{items, weight, "item"};
}
static void (*volatile indirect)(double) transaction_safe = push;

static void cancel_each_way(bool cancels) {
  auto* const push_indirectly = indirect;
  [[maybe_unused]] long local = 1;
  __transaction_atomic {
    outer++;
    local = 2;
    __transaction_atomic {
      inner++;
      push_indirectly(1.5);
      if (cancels) __transaction_cancel;
    }
  }
  __transaction_atomic [[outer]] {
    outer += 100;
    local = 3;
    push(2.5);
    std::memset(items->name, 'x', 4);
    __transaction_atomic {
      delete items->next;
      if (cancels) __transaction_cancel [[outer]];
    }
  }
  // Without optimization, GCC 14 stores to a local with no call that any runtime could log.
#if defined(__OPTIMIZE__) || __GNUC__ <= 12
  CHECK(local == 2);
#endif
}

static void work() {
  for (int round = 0; round < 5; round++) cancel_each_way(yes);
  __transaction_relaxed { printf("%ld\n", printed++); }
}

int main() {
  __transaction_atomic { push(0.5); }
  std::thread other(work);
  work();
  other.join();
  CHECK(outer == 10 && inner == 0);
  CHECK(items->next == nullptr && items->weight == 0.5 && std::strcmp(items->name, "item") == 0);
  __transaction_atomic {
    delete items;
    items = nullptr;
  }
}
