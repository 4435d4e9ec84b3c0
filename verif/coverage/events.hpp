// What the coverage monitors count, and its names in coverage files.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace txc {

// What meets a line: in an L1, or from kGetS on in the L2.
enum class CoverEvent : std::uint8_t {
  // [[[cog cpp.bare_members("txc_coverage_pkg::event_e", "On") ]]]
  kLoad,
  kStore,
  kTxLoad,
  kTxStore,
  kPeek,
  kCommitClaim,
  kCommitDrain,
  kEvict,
  kFlush,
  kRelease,
  kShare,
  kClaim,
  kReplacement,
  kReadProbe,
  kWriteProbe,
  kOwnProbe,
  kTokenOpProbe,
  kFill,
  kEarlyRelease,
  kEscape,
  kGetS,
  kGetM,
  kPut,
  kFlushRequest,
  kHomeRelease,
  kNarrow,
  kBusy,
  kExchange,
  kVictim,
  // [[[end]]]
};

inline constexpr auto kCoverEventNames = std::to_array<std::string_view>({
    // [[[cog cpp.comments("txc_coverage_pkg::event_e") ]]]
    "load",          "store",      "tx load",     "tx store",  "peek",         "commit claim",
    "commit drain",  "evict",      "flush",       "release",   "share",        "claim",
    "replacement",   "read probe", "write probe", "own probe", "errand probe", "fill",
    "early release", "escape",     "GetS",        "GetM",      "Put",          "Flush",
    "release",       "narrow",     "busy",        "exchange",  "victim",
    // [[[end]]]
});

// The races, and then the structures that can be full.
enum class CoverPoint : std::uint8_t {
  // [[[cog cpp.bare_members("txc_coverage_pkg::point_e") ]]]
  kRaceHitUnderMiss,
  kRaceAccessBehindMiss,
  kRaceAccessMeetsWriteback,
  kRaceProbeFindsWriteback,
  kRaceWritebackOvertaken,
  kRaceUpgradeOvertaken,
  kRaceRequestMeetsLock,
  kRaceRequestMeetsVictim,
  kRaceReadErrorWithOthers,
  kRaceRecallFindsDirty,
  kRaceBanksProbeOneL1,
  kRaceBanksGrantToOneL1,
  kRaceBanksWriteMemory,
  kRaceAbortDuringMiss,
  kRaceAbortDuringWriteback,
  kRaceCommitOvertakesRequest,
  kRaceCommitOvertakesWriteback,
  kRaceCommitAwaitsOneBank,
  kRaceCommitHoldsRecall,
  kRaceHeldProbeBlocksBank,
  kRaceDenialDuringCommit,
  kRaceFlashDuringMiss,
  kRaceMissBounces,
  kRaceNarrowingOvertaken,
  kRaceReleaseMeetsRefetch,
  kRaceUpdateMeetsRefetch,
  kRaceSyncMeetsLog,
  kRaceLoadMeetsOneReader,
  kRaceEnginesMeetInBucket,
  kRaceVerdictHoldsNotes,
  kRaceVerdictMeetsRival,
  kFullAccessQueue,
  kFullMshrs,
  kFullWritebackBuffers,
  kFullTrackers,
  kFullLockedSet,
  kFullWriteBuffer,
  kFullSlaQueue,
  kFullPinnedSet,
  kFullLogQueue,
  kFullNoteQueue,
  kFullReaderCounts,
  kFullBusyBuffers,
  // [[[end]]]
};

inline constexpr auto kCoverPointNames = std::to_array<std::string_view>({
    // [[[cog cpp.comments("txc_coverage_pkg::point_e") ]]]
    "a hit passes a miss",
    "an access waits behind a miss to its line",
    "an access waits for the writeback of its line",
    "a writeback buffer answers a probe",
    "a probe takes a line out of a writeback buffer",
    "a probe takes a line that is being upgraded",
    "a request waits for a locked line",
    "a request waits for a victim of the L2",
    "memory fails a read while a request waits",
    "a recall brings dirty data",
    "two banks probe one L1 at once",
    "two banks have grants for one L1",
    "two banks write to memory at once",
    "an abort comes during a miss",
    "an abort comes during a writeback",
    "a commit overtakes a request of its VID",
    "a commit kills a version that is being written back",
    "a commit waits for one bank, and defers another's probes",
    "a commit holds up a recall",
    "a probe that a commit holds up keeps another bank's waiting",
    "a commit denies a request in its first phase",
    "marks are flash-cleared during a miss",
    "a miss bounces off a busy line",
    "another request comes before a narrowing",
    "an early release meets the refetch of its line",
    "a broadcast update meets the refetch of its line",
    "a walk waits for entries in another core's log queue",
    "a load's miss finds one reader's token, which may be its own",
    "an overflow engine waits for another's bucket",
    "notes for Shrink's predictor wait for a verdict",
    "Shrink's verdict finds the thread's rival running",
    "the queue of accesses",
    "the MSHRs",
    "the writeback buffers",
    "the trackers",
    "a set of the L2, of locked lines",
    "the write buffer",
    "the SLA queue",
    "a set of the L2, of pinned versions",
    "the log's queue",
    "a hart's notes for Shrink's predictor",
    "the reader counts",
    "the busy buffers",
    // [[[end]]]
});

}  // namespace txc
