// A value for each page that has been used, found in one step.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "tb/machine/page_map.hpp"

namespace txc::riscv {

template <typename Page>
class PageTable {
 public:
  Page& operator[](Addr addr) {
    std::unique_ptr<Page>& page = pages_[addr / kPageBytes];
    if (!page) {
      page = std::make_unique<Page>();
      used_.push_back(page_of(addr));
    }
    return *page;
  }

  [[nodiscard]] const std::vector<Addr>& used() const { return used_; }

  void clear() {
    for (const Addr addr : std::exchange(used_, {})) pages_[addr / kPageBytes].reset();
  }

 private:
  std::vector<std::unique_ptr<Page>> pages_{(std::size_t{1} << 32) / kPageBytes};
  std::vector<Addr> used_;
};

}  // namespace txc::riscv
