#include "verif/checkers/io/dma_checker.hpp"

#include <fmt/format.h>

namespace txc {
namespace {

std::string describe_reply(std::uint64_t id, bool failed, bool is_last, std::uint64_t data) {
  return fmt::format("ID {}, {}{}", id, failed ? "an error" : fmt::format("{:#x}", data),
                     is_last ? ", the last" : "");
}

}  // namespace

DmaChecker::Burst DmaChecker::burst_of(std::uint64_t id, std::uint64_t addr, std::uint64_t len,
                                       std::uint64_t size, std::uint64_t kind) {
  return {{static_cast<Addr>(addr), static_cast<int>(len) + 1, 1 << size,
           static_cast<DmaBurst::Kind>(kind)},
          id};
}

void DmaChecker::on_response(const Operation& operation) {
  if (operation.core != machine_.config().io_port() || is_escape(operation.request) ||
      operation.status == Status::kTrap)
    return;
  writes(operation.request.op) ? check_store(operation) : check_load(operation);
}

void DmaChecker::check_load(const Operation& load) {
  if (reads_.empty() || loaded_) throw load.failure("no load, as no beat needs one", "one");
  if (load.request.addr != reads_.front().word())
    throw load.failure(fmt::format("a load of {:#x}", reads_.front().word()), "another");
  loaded_ = load;
}

void DmaChecker::check_store(const Operation& store) {
  if (writes_.empty() || beats_.empty()) throw store.failure("no store without a beat", "one");
  Burst& burst = writes_.front();
  const auto in_words = [](Addr addr, std::uint64_t data, std::uint64_t strobes) {
    return fmt::format("{:#x} at {:#x}, with strobes {:#b}", data & byte_mask(strobes), addr,
                       strobes);
  };
  const Request& request = store.request;
  const std::string expected = in_words(burst.word(), beats_.front().data, beats_.front().strobes);
  const std::string seen = in_words(request.addr, request.data, strobes_of(request));
  if (seen != expected) throw store.failure(expected, seen);
  burst.failed = burst.failed || store.status != Status::kOk;
  ++burst.done;
  beats_.pop_front();
}

void DmaChecker::skip_empty_beats() {
  for (; !writes_.empty() && writes_.front().done < writes_.front().beats && !beats_.empty() &&
         beats_.front().strobes == 0;
       beats_.pop_front())
    ++writes_.front().done;
}

void DmaChecker::check_read_beat(Cycle cycle, const DmaRsp& out) {
  if (!loaded_) throw Failure({cycle}, "DMA read", "a load for each beat", "none");
  Burst& burst = reads_.front();
  const bool is_last = ++burst.done == burst.beats;
  const std::string expected =
      describe_reply(burst.id, loaded_->status != Status::kOk, is_last, loaded_->data);
  const std::string seen = describe_reply(out.rid, out.rresp != 0, out.rlast != 0, out.rdata);
  if (seen != expected) throw Failure(loaded_->place(cycle), "DMA read", expected, seen);
  loaded_.reset();
  if (is_last) reads_.pop_front();
}

void DmaChecker::check_write_response(Cycle cycle, const DmaRsp& out) {
  if (writes_.empty() || writes_.front().done != writes_.front().beats)
    throw Failure({cycle}, "DMA write", "every beat to be stored first", "a response");
  const std::string expected = describe_reply(writes_.front().id, writes_.front().failed, true, 0);
  const std::string seen = describe_reply(out.bid, out.bresp != 0, true, 0);
  if (seen != expected) throw Failure({cycle}, "DMA write", expected, seen);
  writes_.pop_front();
}

void DmaChecker::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  const DmaReq& in = inputs.io.dma;
  const DmaRsp& out = outputs.io.dma;
  if (read_data_.follow(cycle, out.rvalid, in.rready, {out.rid, out.rdata, out.rresp, out.rlast}))
    check_read_beat(cycle, out);
  if (write_response_.follow(cycle, out.bvalid, in.bready, {out.bid, out.bresp}))
    check_write_response(cycle, out);
  if (in.arvalid != 0 && out.arready != 0)
    reads_.push_back(burst_of(in.arid, in.araddr, in.arlen, in.arsize, in.arburst));
  if (in.awvalid != 0 && out.awready != 0)
    writes_.push_back(burst_of(in.awid, in.awaddr, in.awlen, in.awsize, in.awburst));
  if (in.wvalid != 0 && out.wready != 0)
    beats_.push_back({in.wdata, static_cast<std::uint8_t>(in.wstrb)});
  skip_empty_beats();

  // The watchdog times the accesses of the I/O L1.
  const bool has_work = !reads_.empty() || !writes_.empty() || (in.arvalid | in.awvalid) != 0;
  const bool awaits_others =
      (out.rvalid | out.bvalid | out.wready | outputs.io.dma_trap.valid) != 0;
  if (!has_work || awaits_others || machine_.is_in_use(machine_.config().io_port()))
    last_progress_ = cycle;
  if (cycle - last_progress_ > kLongestPortDelay) {
    throw Failure({cycle}, "deadlock of DMA", "the burst to go on",
                  fmt::format("nothing since cycle {}", last_progress_));
  }
}

}  // namespace txc
