#include "verif/checkers/io/device_checker.hpp"

#include <fmt/format.h>

#include <utility>

namespace txc {

std::string DeviceChecker::Transfer::describe() const {
  return writes ? fmt::format("a write of {:#x} to {:#x}, with strobes {:#b}", data, addr, strobes)
                : fmt::format("a read of {:#x}", addr);
}

DeviceChecker::Transfer DeviceChecker::transfer_for(const Request& request, Addr addr) {
  if (request.op == Op::kLoad) return {.addr = addr};
  const Addr lane = request.addr % 8;
  const Addr half = addr & 4;
  const std::uint64_t strobes = strobes_of(request) << lane >> half & 0xf;
  return {true, addr, request.data << 8 * lane >> 8 * half & byte_mask(strobes), strobes};
}

void DeviceChecker::on_response(const Operation& operation) {
  if (!operation.to_device || operation.status == Status::kAbort) return;
  const Request& request = operation.request;
  const bool may_go =
      (request.op == Op::kLoad || is_store(request.op)) && operation.core < machine_.config().cores;
  if (!may_go) {
    if (operation.status == Status::kError) return;
    throw operation.failure("error (devices take only a core's loads and stores)",
                            operation.outcome());
  }
  // A thread whose VID has committed gets an error for any access. The oracle checks that.
  const bool may_have_expired = machine_.config().traits().keeps_versions && !is_escape(request);
  if (may_have_expired && operation.status == Status::kError &&
      (done_.empty() || !done_.back().failed))
    return;
  check_transfers(operation, std::exchange(done_, {}));
}

void DeviceChecker::check_transfers(const Operation& access, std::deque<Transfer> made) {
  const Request& request = access.request;
  std::uint64_t loaded = 0;
  bool failed = false;
  for (Addr offset = 0; offset < request.size && !failed; offset += 4, made.pop_front()) {
    const std::string expected = transfer_for(request, request.addr + offset).describe();
    const std::string seen = made.empty() ? "no transfer" : made.front().describe();
    if (seen != expected) throw access.failure(expected, seen);
    loaded |= made.front().data << 8 * offset;
    failed = made.front().failed;
  }
  if (!made.empty()) throw access.failure("no more transfers", made.front().describe());

  Operation expected = access;
  expected.status = failed ? Status::kError : Status::kOk;
  expected.data = truncate(loaded >> 8 * (request.addr % 4), request.size);
  if (expected.outcome() != access.outcome())
    throw access.failure(expected.outcome() + ", as the device has answered", access.outcome());
}

void DeviceChecker::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  const DeviceReq& out = outputs.io.device;
  const DeviceRsp& in = inputs.io.device;
  const auto start = [&](bool writes, std::uint64_t addr) {
    if (current_) throw Failure({cycle}, "the device port", "one transfer at a time", "two");
    current_ = {writes, static_cast<Addr>(addr)};
  };
  if (read_address_.follow(cycle, out.arvalid, in.arready, {out.araddr, out.arprot}))
    start(false, out.araddr);
  if (write_address_.follow(cycle, out.awvalid, in.awready, {out.awaddr, out.awprot}))
    start(true, out.awaddr);
  if (write_data_.follow(cycle, out.wvalid, in.wready, {out.wdata, out.wstrb}))
    last_write_data_ = {.data = out.wdata & byte_mask(out.wstrb), .strobes = out.wstrb};

  const bool is_read = in.rvalid != 0 && out.rready != 0;
  if (current_ && (is_read || (in.bvalid != 0 && out.bready != 0))) {
    current_->data = is_read ? in.rdata : last_write_data_.data;
    current_->strobes = last_write_data_.strobes;
    current_->failed = (is_read ? in.rresp : in.bresp) != 0;
    done_.push_back(*current_);
    current_.reset();
  }
  if (outputs.idle && !done_.empty())
    throw Failure({cycle}, "the device port", "no transfer", done_.front().describe());
}

}  // namespace txc
