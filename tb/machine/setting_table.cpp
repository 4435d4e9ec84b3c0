// Each setting's key, limits and place in a Config, and the values of txc_top's `settings_i`.
#include <bit>
#include <type_traits>

#include "tb/config.hpp"
#include "tb/machine/memory.hpp"

namespace txc {
namespace {

constexpr Values range(int least, int most) { return {least, most}; }
constexpr Values powers(int least, int most) { return {least, most, true}; }
constexpr Values one_of(std::string_view names) { return {.names = names}; }

// `Path` has the members that lead from a Config to the setting's field.
template <auto... Path>
constexpr Setting setting_at(std::string_view key, Values values, std::string_view parameter,
                             std::string_view help) {
  const auto get = [](const Config& config) { return static_cast<int>((config.*....*Path)); };
  const auto put = [](Config& config, int value) {
    auto& field = (config.*....*Path);
    field = static_cast<std::remove_reference_t<decltype(field)>>(value);
  };
  return {key, values, parameter, help, get, put};
}

constexpr std::array kSettings = {
    // [[[cog cpp.setting_rows() ]]]
    setting_at<&Config::cores>("cores", range(1, 64), "Cores", "cores, each with its L1"),
    setting_at<&Config::threads>("threads", range(0, 64), "",
                                 "software threads that share the harts; 0 is one for each"),
    setting_at<&Config::l1, &L1Settings::sets>("l1.sets", powers(1, 4096), "L1Sets",
                                               "sets in each L1"),
    setting_at<&Config::l1, &L1Settings::ways>("l1.ways", range(1, 16), "L1Ways",
                                               "ways in each L1"),
    setting_at<&Config::l1, &L1Settings::mshrs>("l1.mshrs", range(1, 16), "L1Mshrs",
                                                "misses outstanding in each L1"),
    setting_at<&Config::l1, &L1Settings::writebacks>("l1.writebacks", range(1, 16), "L1Writebacks",
                                                     "writeback buffers in each L1"),
    setting_at<&Config::l2, &L2Settings::sets>("l2.sets", powers(1, 65536), "L2Sets",
                                               "sets in the L2"),
    setting_at<&Config::l2, &L2Settings::ways>("l2.ways", range(1, 32), "L2Ways", "ways in the L2"),
    setting_at<&Config::l2, &L2Settings::latency>("l2.latency", range(0, 1023), "",
                                                  "least cycles for an L2 hit or miss"),
    setting_at<&Config::home, &HomeSettings::banks>(
        "home.banks", powers(1, 16), "Banks",
        "banks of home, which divide the L2's sets among them"),
    setting_at<&Config::home, &HomeSettings::trackers>("home.trackers", range(1, 32), "Trackers",
                                                       "requests that each bank serves at once"),
    setting_at<&Config::axi, &AxiSettings::data_bits>(
        "axi.data_bits", powers(64, 256), "AxiDataBits", "width of the AXI data channels"),
    setting_at<&Config::axi, &AxiSettings::address_bits>("axi.address_bits", range(32, 48),
                                                         "TXC_ADDR_BITS", "width of an address"),
    setting_at<&Config::io, &IoSettings::fetch_lines>(
        "io.fetch_lines", range(0, 1024), "FetchLines",
        "lines in each core's instruction cache, a power of two; 0 builds no fetch ports"),
    setting_at<&Config::io, &IoSettings::device_ranges>(
        "io.device_ranges", range(0, 4), "DeviceRanges",
        "uncached address ranges; 0 builds no device port"),
    setting_at<&Config::io, &IoSettings::dma>("io.dma", range(0, 1), "DmaPort",
                                              "coherent AXI4 ports for DMA"),
    setting_at<&Config::memory, &MemorySettings::latency>("memory.latency", range(0, 10000), "",
                                                          "cycles until memory answers"),
    setting_at<&Config::stalls>("stalls", range(0, 90), "",
                                "percent of cycles that each channel stalls"),
    setting_at<&Config::hmtx, &HmtxSettings::vid_bits>(
        "hmtx.vid_bits", range(2, 8), "VidBits",
        "bits in a VID, the number of a multithreaded transaction"),
    setting_at<&Config::hmtx, &HmtxSettings::sla>("hmtx.sla", one_of("false true"), "",
                                                  "a peek marks its line only when it retires"),
    setting_at<&Config::hmtx, &HmtxSettings::sla_entries>(
        "hmtx.sla_entries", range(1, 32), "SlaEntries",
        "peeks of each core that may wait for confirmation"),
    setting_at<&Config::hmtx, &HmtxSettings::overflow>(
        "hmtx.overflow", one_of("abort memory"), "",
        "what becomes of a version that the L2 cannot keep"),
    setting_at<&Config::hmtx, &HmtxSettings::overflow_lines>(
        "hmtx.overflow_lines", powers(8, 2097152), "", "versions that the overflow region holds"),
    setting_at<&Config::hmtx, &HmtxSettings::overflow_engines>(
        "hmtx.overflow_engines", range(1, 16), "OverflowEngines",
        "versions that may move to or from the overflow region at once, in each bank; at most one "
        "for each tracker"),
    setting_at<&Config::besteffort, &BesteffortSettings::write_buffer>(
        "besteffort.write_buffer", range(1, 256), "WriteBuffer", "entries in the write buffer"),
    setting_at<&Config::besteffort, &BesteffortSettings::entry_bytes>(
        "besteffort.entry_bytes", powers(8, 64), "WriteEntryBytes",
        "bytes in the aligned block that an entry holds"),
    setting_at<&Config::besteffort, &BesteffortSettings::retry_delay>(
        "besteffort.retry_delay", range(0, 255), "", "cycles until a denied request is made again"),
    setting_at<&Config::dptm, &DptmSettings::granularity>(
        "dptm.granularity", powers(4, 64), "MarkBytes", "bytes that one read mark stands for"),
    setting_at<&Config::dptm, &DptmSettings::getx>("dptm.getx", one_of("false true"), "",
                                                   "a store asks for its line at once"),
    setting_at<&Config::dptm, &DptmSettings::sendsets>(
        "dptm.sendsets", one_of("false true"), "",
        "requests carry the read and write sets, and may be denied for them"),
    setting_at<&Config::dptm, &DptmSettings::defend_shared>(
        "dptm.defend_shared", one_of("false true"), "",
        "a commit denies invalidations of a written line that it only shares"),
    setting_at<&Config::dptm, &DptmSettings::predict>("dptm.predict", one_of("readset always"), "",
                                                      "which loads stale data serves"),
    setting_at<&Config::dptm, &DptmSettings::updates>(
        "dptm.updates", one_of("none send seer broadcast"), "",
        "how stale data learns of stores; seer only simulates"),
    setting_at<&Config::tokens, &TokensSettings::memory>(
        "tokens.memory", one_of("table user"), "TokenMemory", "where memory keeps tokens"),
    setting_at<&Config::tokens, &TokensSettings::handlers>(
        "tokens.handlers", one_of("auto host riscv"), "",
        "what runs the handlers; auto is riscv under exec, and else host"),
    setting_at<&Config::tokens, &TokensSettings::log_queue>(
        "tokens.log_queue", range(1, 16), "LogQueue",
        "accesses that may be in the L1 or wait to be logged"),
    setting_at<&Config::tokens, &TokensSettings::log_filter>(
        "tokens.log_filter", range(0, 64), "LogFilter",
        "lines in which a repeated store is not logged again"),
    setting_at<&Config::tokens, &TokensSettings::evict>(
        "tokens.evict", one_of("last any"), "TokenEviction",
        "when an L1 replaces a line that has its own token"),
    setting_at<&Config::tokens, &TokensSettings::guard>(
        "tokens.guard", one_of("false true"), "",
        "a conflict's winner keeps other threads off the line until it has its token"),
    setting_at<&Config::tokens, &TokensSettings::hints>(
        "tokens.hints", one_of("false true"), "",
        "a conflict's loser notes the winner, to save others a walk of all logs"),
    setting_at<&Config::tokens, &TokensSettings::index>(
        "tokens.index", one_of("false true"), "",
        "a transaction that keeps walking its own log indexes it"),
    setting_at<&Config::tokens, &TokensSettings::retries>(
        "tokens.retries", range(0, 1000), "",
        "traps of one access, before it stops the other threads"),
    setting_at<&Config::tokentm, &TokentmSettings::harts>("tokentm.harts", range(1, 2), "Harts",
                                                          "hardware threads of each core"),
    setting_at<&Config::tokentm, &TokentmSettings::hybrid>(
        "tokentm.hybrid", one_of("false true"), "",
        "a transaction that spills pays the least that software would"),
    setting_at<&Config::litetm, &LitetmSettings::variant>(
        "litetm.variant", one_of("two-bit one-bit rw"), "Variant", "the token bits of a line"),
    setting_at<&Config::litetm, &LitetmSettings::harts>("litetm.harts", range(1, 2), "Harts",
                                                        "hardware threads of each core"),
    setting_at<&Config::litetm, &LitetmSettings::busy_buffers>(
        "litetm.busy_buffers", range(0, 16), "BusyBuffers",
        "lines of each bank that may be busy at once without holding up other lines"),
    setting_at<&Config::litetm, &LitetmSettings::reader_counts>(
        "litetm.reader_counts", range(0, 16), "ReaderCounts",
        "lines whose fused readers each bank counts; with 0, handlers narrow them"),
    setting_at<&Config::litetm, &LitetmSettings::rereads>(
        "litetm.rereads", one_of("token walk"), "Rereads",
        "what a transaction's load does if it misses, and home has one reader's token"),
    setting_at<&Config::sched, &SchedSettings::window>(
        "sched.window", range(2, 4), "SchedWindow",
        "transactions whose reads a thread remembers, a Bloom filter each"),
    setting_at<&Config::sched, &SchedSettings::filter_bits>(
        "sched.filter_bits", powers(16, 4096), "SchedFilterBits", "bits in each Bloom filter"),
    setting_at<&Config::sched, &SchedSettings::reads>("sched.reads", range(1, 256), "SchedReads",
                                                      "lines in a predicted read set"),
    setting_at<&Config::sched, &SchedSettings::writes>("sched.writes", range(1, 64), "SchedWrites",
                                                       "written lines kept for each thread"),
    setting_at<&Config::sched, &SchedSettings::threshold>(
        "sched.threshold", range(0, 257), "",
        "success rate, in 256ths, below which shrink and ats act"),
    setting_at<&Config::sched, &SchedSettings::affinity>(
        "sched.affinity", one_of("false true"), "",
        "shrink predicts only if a random draw lets it"),
    setting_at<&Config::sched, &SchedSettings::rivals>(
        "sched.rivals", one_of("false true"), "",
        "shrink makes a thread wait for its rival, and for the writers that it finds"),
    setting_at<&Config::sched, &SchedSettings::confidence>(
        "sched.confidence", range(0, 15), "", "least confidence with which a line is predicted"),
    setting_at<&Config::sched, &SchedSettings::c1>(
        "sched.c1", range(0, 15), "", "confidence from a read by the last transaction"),
    setting_at<&Config::sched, &SchedSettings::c2>("sched.c2", range(0, 15), "",
                                                   "confidence from a read two transactions ago"),
    setting_at<&Config::sched, &SchedSettings::c3>("sched.c3", range(0, 15), "",
                                                   "confidence from a read three transactions ago"),
    setting_at<&Config::sched, &SchedSettings::ats_memory>(
        "sched.ats_memory", range(0, 15), "",
        "sixteenths of its success rate that ats keeps at each outcome"),
    setting_at<&Config::scheduler>("scheduler", one_of("none shrink ats pool serializer"), "",
                                   "what makes a transaction wait before it begins"),
    setting_at<&Config::bench, &BenchSettings::paradigm>(
        "bench.paradigm", one_of("auto sequential doall doacross dswp psdswp"), "",
        "how the loop is spread over the cores"),
    setting_at<&Config::bench, &BenchSettings::iterations>(
        "bench.iterations", range(0, 30000), "",
        "iterations of the loop, or of each thread; 0 is the workload's own number"),
    setting_at<&Config::bench, &BenchSettings::misspeculation>(
        "bench.misspeculation", range(0, 100), "",
        "percent of listwalk's nodes that reorder the list"),
    setting_at<&Config::bench, &BenchSettings::timer>("bench.timer", range(0, 1000000), "",
                                                      "cycles between timer interrupts; 0 is none"),
    setting_at<&Config::bench, &BenchSettings::quantum>(
        "bench.quantum", range(100, 100000000), "",
        "cycles until a thread is preempted, if there are more than harts"),
    setting_at<&Config::bench, &BenchSettings::yield>(
        "bench.yield", one_of("false true"), "",
        "a thread offers its hart to others, rather than retry or wait for the lock"),
    setting_at<&Config::bench, &BenchSettings::attempts>(
        "bench.attempts", range(0, 1000), "",
        "attempts of a transaction in hardware, before it takes the lock"),
    setting_at<&Config::bench, &BenchSettings::backoff>(
        "bench.backoff", range(0, 100000), "",
        "most cycles before a second attempt; it doubles up to 32 times that"),
    setting_at<&Config::bench, &BenchSettings::padded>("bench.padded", one_of("false true"), "",
                                                       "each node of a set has a line to itself"),
    setting_at<&Config::bench, &BenchSettings::mix>(
        "bench.mix", one_of("low high"), "", "a third of a set's operations are lookups, or none"),
    // [[[end]]]
};

}  // namespace

std::span<const Setting> settings() { return kSettings; }

std::vector<TiedInput> Config::tied_inputs() const {
  const auto input = [](std::string_view path, std::string_view type, auto value) {
    return TiedInput{path, type, static_cast<std::uint32_t>(value)};
  };
  return {
      // [[[cog cpp.input_rows() ]]]
      input("l2_latency", "", l2.latency),
      input("sla", "", hmtx.sla),
      input("overflow", "", hmtx.overflow),
      input("overflow_base", "line_addr_t", kOverflowBase / kLineBytes),
      input("overflow_size", "", std::countr_zero<unsigned>(hmtx.overflow_lines)),
      input("retry_delay", "", besteffort.retry_delay),
      input("dptm.getx", "", dptm.getx),
      input("dptm.send_sets", "", dptm.sendsets),
      input("dptm.defend_shared", "", dptm.defend_shared),
      input("dptm.always_predict", "", dptm.predict),
      input("dptm.updates", "updates_e", dptm.updates),
      input("sched.threshold", "", sched.threshold),
      input("sched.affinity", "", sched.affinity),
      input("sched.rivals", "", sched.rivals),
      input("sched.confidence", "", sched.confidence),
      input("sched.ats_memory", "", sched.ats_memory),
      input("sched.policy", "scheduler_e", scheduler),
      input("sched.threads", "", program_threads()),
      input("sched.weights", "weights_t", sched.c3 << 8 | sched.c2 << 4 | sched.c1),
      // [[[end]]]
  };
}

}  // namespace txc
