#include "tb/waves/wave.hpp"

#include <fmt/format.h>

#include <string>

#include "tb/model/pins.hpp"
#include "tb/protocols/software.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {
namespace {

void add_set(WaveLayout& layout, const Config& config, const std::string& monitor, int ways,
             bool in_l1) {
  for (int way = 0; way < ways; ++way) {
    const Software::Way shown{fmt::format("way {} ", way),
                              fmt::format("{}.u_set.g_way[{}].u_line.", monitor, way), in_l1};
    layout.hex(shown.label + "address", shown.path + "named_i.addr", 32);
    layout.named(shown.label + "state", shown.path + "named_i.state", 4);
    software_of(config.protocol).show_way(layout, config, shown);
  }
}

void add_core(WaveLayout& layout, const Config& config, int core) {
  const std::string group = fmt::format("core {}", core);
  const std::string unit = WaveLayout::core_unit(core);
  const std::string l1 = WaveLayout::l1(core);
  layout.open_group(group);
  layout.bit("request", unit + "accepted");
  layout.named("op", unit + "req_i.op", 6);
  layout.hex("address", unit + "req_i.addr", 32);
  layout.hex("operand", unit + "req_i.data", 64);
  layout.bit("response", unit + "rsp_valid_o");
  layout.named("status", unit + "rsp_o.status", 2);
  layout.hex("result", unit + "rsp_o.data", 64);
  software_of(config.protocol).show_core(layout, core);
  layout.named("L1 job", l1 + "lookup_q.job", 3);
  layout.named("L1 action", l1 + "decision.action", 3);
  add_set(layout, config, l1 + "u_monitor", config.l1.ways, true);
  layout.close_group(group);
}

void add_scheduler(WaveLayout& layout, const Config& config) {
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

void add_bank(WaveLayout& layout, const Config& config, int number) {
  const std::string bank = WaveLayout::bank(number);
  const std::string suffix = config.home.banks > 1 ? fmt::format(" bank {}", number) : "";
  layout.open_group("home" + suffix);
  for (int tracker = 0; tracker < config.home.trackers; ++tracker) {
    const std::string signal = fmt::format("{}u_monitor.g_tracker[{}].", bank, tracker);
    layout.named(fmt::format("tracker {} step", tracker), signal + "tracker.step", 4);
    layout.named(fmt::format("tracker {} request", tracker), signal + "tracker.request.kind", 3);
    layout.hex(fmt::format("tracker {} address", tracker), signal + "addr", 32);
  }
  software_of(config.protocol).show_home(layout, config, number);
  layout.close_group("home" + suffix);

  layout.open_group("L2" + suffix);
  layout.bit("decides", bank + "u_l2.decided");
  layout.named("verdict", bank + "u_l2.result_o.verdict", 4);
  layout.bit("writes tags", bank + "u_l2.write_tags");
  layout.bit("writes data", bank + "u_l2.result_o.write");
  add_set(layout, config, bank + "u_monitor", config.l2.ways, false);
  layout.close_group("L2" + suffix);
}

void add_memory(WaveLayout& layout) {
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
  WaveLayout layout(wave, marked);
  layout.bit("clock", "clk_i");
  software_of(config.protocol).show_globals(layout);
  for (int core = 0; core < config.cores; ++core) add_core(layout, config, core);
  if (config.schedules()) add_scheduler(layout, config);
  for (int bank = 0; bank < config.home.banks; ++bank) add_bank(layout, config, bank);
  add_memory(layout);
  write_file(wave.layout(), with_checksum(layout.text(), "[*]"));
}

}  // namespace txc
