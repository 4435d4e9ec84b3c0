// What a program can ask of itself and of the machine. No answer depends on the host.
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;

template <Result kAnswer>
Result always(SystemCall& /*call*/) {
  return kAnswer;
}

Result sys_uname(SystemCall& call) {
  constexpr std::size_t kFieldBytes = 65;
  std::string fields;
  for (std::string field : {"Linux", "txsim", "6.1.0", "#1 SMP", "riscv64", "(none)"}) {
    field.resize(kFieldBytes);
    fields += field;
  }
  call.copy_out(call[0], fields);
  return 0;
}

// Limits are remembered but not enforced. The C library reads the stack's.
Result exchange_limit(SystemCall& call, int resource, Word given, Word old) {
  using Limit = std::array<Word, 2>;  // soft and hard
  require(resource >= 0 && resource < RLIM_NLIMITS, EINVAL);
  Limit usual = {RLIM_INFINITY, RLIM_INFINITY};
  if (resource == RLIMIT_STACK) usual[0] = kStackBytes;
  if (resource == RLIMIT_NOFILE) usual.fill(HostFiles::kMostDescriptors);
  const Limit limit = call.process.limits.try_emplace(resource, usual).first->second;
  if (given != 0) {
    const auto next = call.load<Limit>(given);
    require(next[0] <= next[1], EINVAL);
    require(next[1] <= limit[1], EPERM);
    call.process.limits[resource] = next;
    if (resource == RLIMIT_NOFILE) call.process.files.descriptor_limit = static_cast<int>(next[0]);
  }
  return call.store_unless_null(old, limit);
}

Result sys_prlimit(SystemCall& call) {
  require(call.integer(0) == 0 || call.integer(0) == kProcessId, ESRCH);
  return exchange_limit(call, call.integer(1), call[2], call[3]);
}

Result sys_getrandom(SystemCall& call) {
  constexpr Word kMostBytes = (32 << 20) - 1;
  require(call[2] < 6, EINVAL);
  std::string bytes(std::min(call[1], kMostBytes), '\0');
  for (char& byte : bytes) byte = static_cast<char>(call.process.rng.bits());
  call.copy_out(call[0], bytes);
  return std::ssize(bytes);
}

Result sys_sysinfo(SystemCall& call) {
  enum : std::uint8_t { kUptime, kTotalRam = 4, kFreeRam, kProcesses = 10, kUnit = 13, kWords };
  std::array<Word, kWords> info{};
  info[kUptime] = call.process.clock / kSecond;
  info[kTotalRam] = kProgramMemoryEnd;
  info[kFreeRam] = kProgramMemoryEnd - call.process.space.resident_bytes();
  info[kProcesses] = call.process.threads.count();
  info[kUnit] = 1;
  return call.store(call[0], info);
}

Result sys_prctl(SystemCall& call) {
  auto& name = call.thread.task.name;
  if (call[0] == PR_GET_NAME) return call.store(call[1], name);
  if (call[0] != PR_SET_NAME)
    return unsupported(call.process, fmt::format("prctl option {}", call.integer(0)));
  const std::string given = call.path(call[1]);
  name = {};
  given.copy(name.data(), name.size() - 1);
  return 0;
}

// By key: no vendor, architecture or implementation; IMA with F, D and C; slow misaligned accesses.
Result sys_hwprobe(SystemCall& call) {
  constexpr std::array<std::int64_t, 6> kValues = {0, 0, 0, 1, 3, 2};
  using Pair = std::array<std::int64_t, 2>;
  require(call[4] == 0, EINVAL);
  for (Word index = 0; index < call[1]; ++index) {
    const Word place = call[0] + index * sizeof(Pair);
    const auto key = call.load<std::int64_t>(place);
    const bool is_known = key >= 0 && key < std::ssize(kValues);
    call.store(place, is_known ? Pair{key, kValues.at(key)} : Pair{-1, 0});
  }
  return 0;
}

}  // namespace

CallTable process_calls() {
  return {{"getegid", always<kUserId>},
          {"geteuid", always<kUserId>},
          {"getgid", always<kUserId>},
          {"getgroups", always<0>},
          {"getpgid", always<kProcessId>},
          {"getpid", always<kProcessId>},
          {"getppid", always<1>},
          {"getrandom", sys_getrandom},
          {"getrlimit",
           [](SystemCall& call) { return exchange_limit(call, call.integer(0), 0, call[1]); }},
          {"getsid", always<kProcessId>},
          {"getuid", always<kUserId>},
          {"prctl", sys_prctl},
          {"prlimit64", sys_prlimit},
          {"riscv_hwprobe", sys_hwprobe},
          {"setrlimit",
           [](SystemCall& call) { return exchange_limit(call, call.integer(0), call[1], 0); }},
          {"sysinfo", sys_sysinfo},
          {"uname", sys_uname},
          {"wait4", always<-ECHILD>},
          {"waitid", always<-ECHILD>}};
}

}  // namespace txc::riscv
