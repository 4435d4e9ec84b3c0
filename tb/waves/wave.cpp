#include "tb/waves/wave.hpp"

#include <fmt/format.h>

#include <string>

#include "tb/model/pins.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"

namespace txc {
namespace {

// GTKWave finds a vector only by its name with its range, hence the widths.
class Layout {
 public:
  Layout(const Wave& wave, Cycle marked) {
    constexpr Cycle kShownBefore = 20;
    const Cycle first = std::max(wave.from, marked - std::min(marked, kShownBefore));
    text_ = fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n", absolute(wave.path).string(),
                        absolute(wave.layout()).string());
    text_ += "[size] 1600 1000\n[signals_width] 260\n[sst_expanded] 0\n";
    text_ += fmt::format("[timestart] {}\n*-6.0 {}\n", first * kCycleTime, marked * kCycleTime);
  }

  void open_group(const std::string& name) { text_ += "@800200\n-" + name + "\n"; }
  void close_group(const std::string& name) { text_ += "@1000200\n-" + name + "\n"; }

  void bit(std::string_view label, const std::string& signal) { add("28", label, signal); }
  void hex(std::string_view label, const std::string& signal, int bits) {
    add("22", label, ranged(signal, bits));
  }
  void decimal(std::string_view label, const std::string& signal, int bits) {
    add("24", label, ranged(signal, bits));
  }
  // The waveform holds the names of each enumeration; this shows them.
  void named(std::string_view label, const std::string& signal, int bits) {
    add("100000028", label, ranged(signal, bits));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  static std::string ranged(const std::string& signal, int bits) {
    return fmt::format("{}[{}:0]", signal, bits - 1);
  }

  void add(std::string_view flags, std::string_view label, const std::string& signal) {
    text_ += fmt::format("@{}\n+{{{}}} TOP.txc_sim_top.{}\n", flags, label, signal);
  }

  std::string text_;
};

void add_tokens(Layout& layout, const Config& config, const std::string& label,
                const std::string& way, bool in_l1) {
  if (!in_l1) {
    layout.named(label + "tokens", way + "tokens_i.kind", 2);
    if (config.protocol == Protocol::kTokenTm)
      layout.decimal(label + "ID or count", way + "tokens_i.attribute", 14);
  } else if (config.protocol == Protocol::kTokenTm) {
    for (const char* bit : {"r", "w", "r_prime", "w_prime", "r_plus"})
      layout.bit(label + bit, way + "u_tokentm.line_i." + bit);
    layout.decimal(label + "ID or count", way + "u_tokentm.line_i.attribute", 14);
  } else {
    layout.hex(label + "t", way + "u_litetm.line_i.t", 2);
    layout.bit(label + "t_prime", way + "u_litetm.line_i.t_prime");
    if (config.is(Variant::kRw)) layout.hex(label + "w", way + "u_litetm.line_i.w", 2);
    if (config.is(Variant::kRw)) layout.bit(label + "w_prime", way + "u_litetm.line_i.w_prime");
  }
}

void add_set(Layout& layout, const Config& config, const std::string& monitor, int ways,
             bool in_l1) {
  for (int way = 0; way < ways; ++way) {
    const std::string line = fmt::format("{}.u_set.g_way[{}].u_line.named_i.", monitor, way);
    layout.hex(fmt::format("way {} address", way), line + "addr", 32);
    layout.named(fmt::format("way {} state", way), line + "state", 4);
    if (config.protocol == Protocol::kHmtx) {
      layout.decimal(fmt::format("way {} modVID", way), line + "mod", 8);
      layout.decimal(fmt::format("way {} highVID", way), line + "high", 8);
    }
    if (in_l1 && config.traits().buffers_writes) {
      const std::string marks =
          fmt::format("{}.u_set.g_way[{}].u_line.u_besteffort.line_i.", monitor, way);
      layout.hex(fmt::format("way {} read marks", way), marks + "read", 16);
      layout.bit(fmt::format("way {} written", way), marks + "written");
    }
    if (config.traits().has_tokens)
      add_tokens(layout, config, fmt::format("way {} ", way),
                 fmt::format("{}.u_set.g_way[{}].u_line.", monitor, way), in_l1);
  }
}

void add_core(Layout& layout, const Config& config, int core) {
  const std::string group = fmt::format("core {}", core);
  const std::string unit = fmt::format("u_dut.g_core[{}].u_unit.", core);
  const std::string l1 = fmt::format("u_dut.g_core[{}].u_l1.", core);
  const std::string thread =
      fmt::format("u_dut.u_threads.g_hmtx.u_plug.g_thread[{}].u_thread.", core);
  layout.open_group(group);
  layout.bit("request", unit + "accepted");
  layout.named("op", unit + "req_i.op", 6);
  layout.hex("address", unit + "req_i.addr", 32);
  layout.hex("operand", unit + "req_i.data", 64);
  layout.bit("response", unit + "rsp_valid_o");
  layout.named("status", unit + "rsp_o.status", 2);
  layout.hex("result", unit + "rsp_o.data", 64);
  if (config.protocol == Protocol::kHmtx) {
    layout.decimal("VID", thread + "vid", 8);
    layout.bit("abort pending", thread + "pending.valid");
    layout.bit("needs SLA", unit + "rsp_o.needs_sla");
    layout.bit("SLA sent", thread + "u_slas.sent_i");
  }
  if (config.traits().buffers_writes) {
    layout.named("phase", l1 + "thread_i.phase", 2);
    layout.decimal("timestamp", l1 + "thread_i.timestamp.began", 32);
    layout.bit("abort pending", l1 + "thread_i.aborted");
    layout.bit("denies", l1 + "decision.reply.denied");
    layout.bit("holds a probe", l1 + "issue_control.holds_probe");
  }
  if (config.traits().has_tokens) {
    layout.named("intent", unit + "req_i.intent", 2);
    layout.named("trap", l1 + "result.token.trap", 3);
  }
  layout.named("L1 job", l1 + "lookup_q.job", 3);
  layout.named("L1 action", l1 + "decision.action", 3);
  add_set(layout, config, l1 + "u_monitor", config.l1.ways, true);
  layout.close_group(group);
}

void add_scheduler(Layout& layout, const Config& config) {
  const std::string scheduler = "u_dut.g_scheduler.u_scheduler.";
  const int threads = config.scheduled_threads();
  layout.open_group("scheduler");
  for (int hart = 0; hart < config.harts(); ++hart) {
    layout.decimal(fmt::format("hart {} thread", hart),
                   fmt::format("{}g_hart[{}].u_hart.thread_o", scheduler, hart), 6);
  }
  for (const char* mask : {"open", "queued", "waiting"})
    layout.hex(mask, scheduler + mask, threads);
  layout.named("decider", scheduler + "u_decider.state_q", 2);
  layout.decimal("thread decided", scheduler + "u_monitor.candidate", 32);
  layout.hex("line checked", scheduler + "checked.line", 26);
  layout.hex("its writers", scheduler + "writers", threads);
  layout.bit("serializes", scheduler + "serializes");
  layout.close_group("scheduler");
}

void add_home(Layout& layout, const Config& config) {
  layout.open_group("home");
  for (int tracker = 0; tracker < config.home.trackers; ++tracker) {
    const std::string signal = fmt::format("u_dut.u_monitor.g_tracker[{}].", tracker);
    layout.named(fmt::format("tracker {} step", tracker), signal + "tracker.step", 4);
    layout.named(fmt::format("tracker {} request", tracker), signal + "tracker.request.kind", 3);
    layout.hex(fmt::format("tracker {} address", tracker), signal + "addr", 32);
  }
  if (config.overflows()) {
    const std::string overflow = "u_dut.u_home.u_policy.g_hmtx.u_plug.u_overflow.";
    layout.named("overflow job", overflow + "job_q.kind", 2);
    layout.named("overflow state", overflow + "state_q", 4);
  }
  layout.close_group("home");

  layout.open_group("L2");
  layout.bit("decides", "u_dut.u_home.u_l2.decided");
  layout.named("verdict", "u_dut.u_home.u_l2.result_o.verdict", 4);
  layout.bit("writes tags", "u_dut.u_home.u_l2.write_tags");
  layout.bit("writes data", "u_dut.u_home.u_l2.result_o.write");
  add_set(layout, config, "u_dut.u_monitor", config.l2.ways, false);
  layout.close_group("L2");

  layout.open_group("AXI");
  layout.bit("arvalid", "axi_arvalid_o");
  layout.hex("araddr", "axi_araddr_o", 32);
  layout.bit("rvalid", "axi_rvalid_i");
  layout.bit("awvalid", "axi_awvalid_o");
  layout.hex("awaddr", "axi_awaddr_o", 32);
  layout.bit("wvalid", "axi_wvalid_o");
  layout.bit("bvalid", "axi_bvalid_i");
  layout.close_group("AXI");
}

}  // namespace

void write_wave_layout(const Wave& wave, const Config& config, Cycle marked) {
  if (is_users_own(wave.layout())) return;
  Layout layout(wave, marked);
  layout.bit("clock", "clk_i");
  if (config.protocol == Protocol::kHmtx) {
    layout.decimal("LCVID", "u_dut.broadcast.lcvid", 8);
    layout.named("ordering", "u_dut.u_threads.g_hmtx.u_plug.u_order.state_q", 2);
  }
  for (int core = 0; core < config.cores; ++core) add_core(layout, config, core);
  if (config.schedules()) add_scheduler(layout, config);
  add_home(layout, config);
  write_file(wave.layout(), with_checksum(layout.text(), "[*]"));
}

}  // namespace txc
