// The enumerations that the testbench shares with the SystemVerilog, which declares them.
#pragma once

#include <cstdint>

namespace txc {

// ---- The core port

enum class Op : std::uint8_t {
  // [[[cog cpp.members("txc_pkg::op_e", "Op") ]]]
  kLoad = 0,           // returns the value
  kStore = 1,          // writes `data`
  kSwap = 2,           // writes `data`, and returns the old value, as all atomics do
  kAdd = 3,            // adds `data` to the value
  kCas = 4,            // writes `data` if the value is `expected`; it counts as a write either way
  kEvict = 5,          // removes the line from this L1, as a replacement would
  kFlush = 6,          // evicts the line from the L2 too; answered once memory has it
  kAbortAck = 7,       // clears the pending abort
  kBegin = 8,          // begins a transaction, or nests one
  kCommit = 9,         // ends the innermost transaction; the outermost commits
  kAbort = 10,         // aborts the transaction
  kMtxInit = 11,       // sets the abort handler's address to `data`
  kMtxBegin = 12,      // enters the multithreaded transaction whose VID is `data`
  kMtxCommit = 13,     // commits the thread's VID, which must be the oldest
  kMtxAbort = 14,      // aborts every uncommitted VID
  kMtxReset = 15,      // starts a new flight of VIDs, once all have committed
  kPeek = 16,          // loads under an unresolved branch, and leaves the line unmarked
  kRetire = 17,        // confirms the earlier peeks, which then mark their lines
  kSquash = 18,        // discards the peeks that have not retired
  kRegRead = 19,       // returns the register that `addr` names
  kRegWrite = 20,      // writes `data` to the register that `addr` names
  kSave = 21,          // returns the thread's context, and takes the thread off its hart
  kRestore = 22,       // puts the thread whose context is `data` on the hart
  kRelease = 23,       // gives up one of the line's tokens
  kShare = 24,         // fetches the line for a reader, past a token that is no conflict
  kClaim = 25,         // trades the line's tokens for one write token, or for none
  kNarrow = 26,        // reduces the line's "several readers" to one token, or to none
  kBusy = 27,          // makes the line busy, so that nobody can take a token for it
  kUnbusy = 28,        // ends the line's busy state
  kExchange = 29,      // brings the line's tokens home, and swaps them for those in `data`
  kSignal = 30,        // aborts the transaction whose tag is `data`
  kStop = 31,          // stops the other harts' programs, or with `data` 0 lets them go on
  kBind = 32,          // tells the scheduler that the hart runs thread `data`
  kWaiters = 33,       // returns a mask of the threads that the scheduler keeps waiting
  kForfeit = 34,       // tells the scheduler that thread `data` has aborted while switched out
  kXor = 35,           // combines `data` with the value by exclusive or
  kAnd = 36,           // combines `data` with the value by and
  kOr = 37,            // combines `data` with the value by or
  kMin = 38,           // leaves the lesser of `data` and the value, as signed numbers
  kMax = 39,           // leaves the greater, as signed numbers
  kMinU = 40,          // leaves the lesser, as unsigned numbers
  kMaxU = 41,          // leaves the greater, as unsigned numbers
  kLr = 42,            // returns the value, and reserves its line; it counts as a write
  kSc = 43,            // writes `data` if the line is still reserved
  kEarlyRelease = 44,  // takes the line out of the read set, unless it has been written
  kStoreBytes = 45,    // writes those bytes of `data` whose bits are set in `expected`
  kClean = 46,         // answered once memory has the line's data; it works as a flush
  kInvalidate = 47,    // evicts the line from every cache, and may discard its data
  kIrrevocable = 48,   // aborts the transaction, if one is open
  kLogSet = 49,   // puts the hart's log at `addr`, with the lengths `data` and limits `expected`
  kLogGet = 50,   // returns the lengths of the hart's log
  kLogSync = 51,  // waits until every log has the entries of the accesses so far
  kGuard = 52,    // keeps the other harts' programs off the line, or with `data` 0 lets them on
  // [[[end]]]
  kMovePage,  // no instruction: a service of the token handlers
};

enum class Intent : std::uint8_t {
  // [[[cog cpp.members("txc_pkg::intent_e", "Intent") ]]]
  kFresh = 0,     // the program's access
  kRepeat = 1,    // the program's access again, after its handler has dealt with a trap
  kRollback = 2,  // a handler's access to the program's data
  kEscape = 3,    // a handler's access outside the transaction, which no abort affects
  // [[[end]]]
};

enum class Register : std::uint8_t {
  // [[[cog cpp.members("txc_pkg::register_e", "Reg") ]]]
  kThreadId = 0,    // the thread's identifier; the core's number after reset
  kHandler = 1,     // the abort handler's address
  kPcLow = 2,       // the first address of the code that speculates
  kPcHigh = 3,      // the last address of that code
  kFlightSize = 4,  // the highest VID; read-only
  kLcvid = 5,       // the latest committed VID; read-only
  // [[[end]]]
};

enum class Status : std::uint8_t {
  // [[[cog cpp.members("txc_pkg::status_e", "Status") ]]]
  kOk = 0,     // the operation has taken effect
  kAbort = 1,  // the transaction has aborted
  kError = 2,  // misuse, or a failed read of memory; the operation had no effect
  kTrap = 3,   // a handler must run, and then repeat the operation
  // [[[end]]]
};

enum class Cause : std::uint8_t {
  // [[[cog cpp.members("txc_pkg::cause_e", "Cause") ]]]
  kConflict = 0,  // with another thread's access
  kCapacity = 1,  // the hardware has no room for the transaction
  kExplicit = 2,  // the program asked for the abort
  kOther = 3,     // a context switch, an access to a device, or a failed read of memory
  // [[[end]]]
};

// ---- What the monitors report

enum class TraceKind : std::uint8_t {
  // [[[cog cpp.members("txc_trace_pkg::trace_e", "Trace") ]]]
  kLine = 0,   // `slot` of cache `unit` now holds `addr` as `value`
  kLock = 1,   // home locks `addr` (1) or unlocks it (0), for core `unit` and the purpose `slot`
  kLcvid = 2,  // LCVID is now `value`
  kAbort = 3,  // all transactions abort, for cause `value`
  kRecovered = 4,   // the abort walk is over
  kNoRoom = 5,      // a version of `addr` has no room in the L2; with `value` 1, in the region
  kDisplace = 6,    // L1 `unit` evicts `addr`, whose state is `value`
  kSla = 7,         // core `unit` confirms that its peek of `slot` bytes at `addr` read `value`
  kSlaError = 8,    // as TraceSla, but the L1 has answered the SLA with an error
  kDenied = 9,      // L1 `unit` denies the request for `addr`
  kHeld = 10,       // L1 `unit` holds the probe for `addr` back
  kGuess = 11,      // L1 `unit` predicts from a stale line, whose word at `addr` is `value`
  kFlash = 12,      // L1 `unit` flash-clears the harts in `slot`, or flash-ORs those in `value`
  kLogQueued = 13,  // L1 `unit` takes a store to `addr`, in a log
  kLog = 14,        // hart `slot` of core `unit` stores `value` to `addr`, in its log
  kLogError = 15,   // as TraceLog, but memory has failed the store
  kSchedule = 16,   // the scheduler takes the step `slot` for thread `unit`
  kReply = 17,   // L1 `unit` answers a probe for `addr` with the line `value` and the flags `slot`
  kGrant = 18,   // L1 `unit` is sent the grant_e `slot` for `addr`, with the line `value`
  kCross = 19,   // the coverage event `unit` meets a line in the state `slot`, with marks `value`
  kPoints = 20,  // the coverage points in the mask `value` are reached
  kCount = 21,   // counter `slot` goes up by one
  // [[[end]]]
};

enum class SchedulerStep : std::uint8_t {
  // [[[cog cpp.members("txc_trace_pkg::scheduler_step_e", "Step") ]]]
  kQueues = 0,        // hart `value` queues a note of the thread's
  kTakes = 1,         // the predictor applies the oldest note of hart `value`
  kPredictsRead = 2,  // the line `addr` is added to the predicted reads
  kNotesWrite = 3,    // the line `addr` is added to the written lines
  kNotesRival = 4,    // `value` is 1 + the thread that has won, or 0 for none
  kDraws = 5,         // Shrink draws the random number `value`
  kChecks = 6,        // Shrink checks whether a transaction has written the line `addr`
  kFrees = 7,         // the thread may begin at once
  kSerializes = 8,    // the thread must wait in the queue
  // [[[end]]]
};

enum class RequestKind : std::uint8_t {
  // [[[cog cpp.members("txc_coherence_pkg::request_e", "") ]]]
  kGetS = 0,
  kGetM = 1,
  kPut = 2,      // a writeback, of a clean line too
  kFlush = 3,    // evict the line from the L2
  kTokenOp = 4,  // act on the line's tokens, and fetch no copy
  // [[[end]]]
};

enum class GrantKind : std::uint8_t {
  // [[[cog cpp.members("txc_coherence_pkg::grant_e", "Grant") ]]]
  kFill = 0,   // the line and its data
  kDone = 1,   // acknowledges a request that fetches nothing
  kRetry = 2,  // a negative acknowledgment
  kError = 3,  // memory has failed the read
  // [[[end]]]
};

enum class Origin : std::uint8_t {
  // [[[cog cpp.members("txc_tx_pkg::origin_e", "By") ]]]
  kPlain = 0,       // an access outside any transaction
  kRunning = 1,     // a running transaction's access, which waits for the grant
  kBackground = 2,  // a running transaction's prefetch or refetch
  kCommitter = 3,   // a transaction in phase one of its commit
  kRecall = 4,      // the L2, which is evicting the line
  kStarving = 5,    // a running transaction's access, after many denials
  // [[[end]]]
};

}  // namespace txc
