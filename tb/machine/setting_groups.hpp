// The groups of a Config, as the keys of --set have them. `txsim list` says what each means.
#pragma once

#include <cstdint>

namespace txc {

// [[[cog cpp.group_types() ]]]
enum class Overflow : std::uint8_t { kAbort, kMemory };
enum class Prediction : std::uint8_t { kReadset, kAlways };
enum class Updates : std::uint8_t { kNone, kSend, kSeer, kBroadcast };
enum class TokenMemory : std::uint8_t { kTable, kUser };
enum class TokenHandlers : std::uint8_t { kAuto, kHost, kRiscv };
enum class TokenEviction : std::uint8_t { kLast, kAny };
enum class Variant : std::uint8_t { kTwoBit, kOneBit, kRw };
enum class Rereads : std::uint8_t { kToken, kWalk };
enum class Scheduler : std::uint8_t { kNone, kShrink, kAts, kPool, kSerializer };
enum class Paradigm : std::uint8_t { kAuto, kSequential, kDoall, kDoacross, kDswp, kPsdswp };
enum class Contention : std::uint8_t { kLow, kHigh };

struct L1Settings {
  int sets = 32;
  int ways = 4;
  int mshrs = 4;
  int writebacks = 2;
};

struct L2Settings {
  int sets = 256;
  int ways = 8;
  int latency = 8;
};

struct HomeSettings {
  int banks = 1;
  int trackers = 8;
};

struct AxiSettings {
  int data_bits = 128;
  int address_bits = 32;
};

struct IoSettings {
  int fetch_lines = 0;
  int device_ranges = 0;
  int dma = 0;
};

struct MemorySettings {
  int latency = 40;
};

struct HmtxSettings {
  int vid_bits = 6;
  bool sla = true;
  int sla_entries = 8;
  Overflow overflow = Overflow::kAbort;
  int overflow_lines = 2097152;
  int overflow_engines = 4;
};

struct BesteffortSettings {
  int write_buffer = 32;
  int entry_bytes = 32;
  int retry_delay = 16;
};

struct DptmSettings {
  int granularity = 4;
  bool getx = false;
  bool sendsets = false;
  bool defend_shared = false;
  Prediction predict = Prediction::kReadset;
  Updates updates = Updates::kNone;
};

struct TokensSettings {
  TokenMemory memory = TokenMemory::kTable;
  TokenHandlers handlers = TokenHandlers::kAuto;
  int log_queue = 8;
  int log_filter = 8;
  TokenEviction evict = TokenEviction::kLast;
  bool guard = true;
  bool hints = true;
  bool index = true;
  int retries = 16;
};

struct TokentmSettings {
  int harts = 1;
  bool hybrid = false;
};

struct LitetmSettings {
  Variant variant = Variant::kTwoBit;
  int harts = 1;
  int busy_buffers = 4;
  int reader_counts = 4;
  Rereads rereads = Rereads::kToken;
};

struct SchedSettings {
  int window = 4;
  int filter_bits = 512;
  int reads = 32;
  int writes = 16;
  int threshold = 128;
  bool affinity = false;
  bool rivals = true;
  int confidence = 3;
  int c1 = 3;
  int c2 = 2;
  int c3 = 1;
  int ats_memory = 11;
};

struct BenchSettings {
  Paradigm paradigm = Paradigm::kAuto;
  int iterations = 0;
  int misspeculation = 1;
  int timer = 0;
  int quantum = 20000;
  bool yield = false;
  int attempts = 32;
  int backoff = 256;
  bool padded = false;
  Contention mix = Contention::kLow;
};
// [[[end]]]

}  // namespace txc
