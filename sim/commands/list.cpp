// txsim list: the protocols, machines, workloads and settings.
#include <fmt/format.h>

#include "sim/commands/commands.hpp"
#include "sim/machines.hpp"
#include "sim/workloads/workloads.hpp"

namespace txc {

int list_command() {
  fmt::print("Protocols\n");
  for (const ProtocolInfo& info : kProtocols) fmt::print("  {:<15} {}\n", info.name, info.summary);

  constexpr const char* kMachineRow = "{:<17} {:>5}  {:>14}  {:>14}  {:>10}  {:>14}  {:>6}\n";
  fmt::print("\n");
  fmt::print(kMachineRow, "Machines", "cores", "L1 sets x ways", "L2 sets x ways", "L2 latency",
             "memory latency", "stalls");
  for (const std::string& name : preset_names()) {
    const Config m = load_machine(name);
    fmt::print(kMachineRow, "  " + name, m.cores, fmt::format("{} x {}", m.l1.sets, m.l1.ways),
               fmt::format("{} x {}", m.l2.sets, m.l2.ways), m.l2.latency, m.memory.latency,
               fmt::format("{}%", m.stalls));
  }

  fmt::print("\nWorkloads\n");
  for (const LoopWorkload& workload : kLoops) {
    fmt::print("  {:<15} {} ({} iterations)\n", workload.name, workload.summary,
               workload.iterations);
  }
  for (const ProgramWorkload& workload : kPrograms) {
    fmt::print("  {:<15} {} ({} iterations a thread)\n", workload.name, workload.summary,
               workload.iterations);
  }
  fmt::print("\n");

  constexpr const char* kSettingRow = "{:<26} {:>10}  {:<33} {}\n";
  fmt::print(kSettingRow, "Settings", "default", "limits", "meaning");
  const Config defaults;
  for (const Setting& setting : settings()) {
    fmt::print(kSettingRow, fmt::format("  {}", setting.key), setting.spelled_in(defaults),
               setting.values.describe(), setting.help);
  }
  return 0;
}

}  // namespace txc
