// The names of the counters that C++ keeps. The manual says what each one counts.
#pragma once

namespace txc::counter {

// [[[cog cpp.counter_constants() ]]]
inline constexpr const char* kMemoryReads = "memory.reads";
inline constexpr const char* kMemoryWrites = "memory.writes";
inline constexpr const char* kMemoryMostReads = "memory.most_reads";
inline constexpr const char* kMemoryMostWrites = "memory.most_writes";
inline constexpr const char* kAbortsCapacity = "aborts.capacity";
inline constexpr const char* kAbortsCapacityL2 = "aborts.capacity.l2";
inline constexpr const char* kExploreSequences = "explore.sequences";
inline constexpr const char* kHmtxAbortsAvoided = "hmtx.aborts_avoided";
inline constexpr const char* kAbortsCapacityOverflowRegion = "aborts.capacity.overflow_region";
inline constexpr const char* kAbortsTrueConflict = "aborts.true_conflict";
inline constexpr const char* kAbortsFalseSharing = "aborts.false_sharing";
inline constexpr const char* kAbortsCapacityWriteBuffer = "aborts.capacity.write_buffer";
inline constexpr const char* kAbortsCapacityL1Set = "aborts.capacity.l1_set";
inline constexpr const char* kAbortsCapacityOther = "aborts.capacity.other";
inline constexpr const char* kAbortsMisprediction = "aborts.misprediction";
inline constexpr const char* kTokensTableReads = "tokens.table_reads";
inline constexpr const char* kTokensTableWrites = "tokens.table_writes";
inline constexpr const char* kTokensMisses = "tokens.misses";
inline constexpr const char* kTokensOwnMisses = "tokens.own_misses";
inline constexpr const char* kTokensInstructions = "tokens.instructions";
inline constexpr const char* kTokensSlowAborts = "tokens.slow_aborts";
inline constexpr const char* kAbortsApproximation = "aborts.approximation";
inline constexpr const char* kTokensConflicts = "tokens.conflicts";
inline constexpr const char* kTokensSharedConflicts = "tokens.shared_conflicts";
inline constexpr const char* kTokensSelfWalks = "tokens.self_walks";
inline constexpr const char* kTokensSelfWalkSteps = "tokens.self_walk_steps";
inline constexpr const char* kTokensSelfWalkHits = "tokens.self_walk_hits";
inline constexpr const char* kTokensAllWalks = "tokens.all_walks";
inline constexpr const char* kTokensAllWalkSteps = "tokens.all_walk_steps";
inline constexpr const char* kTokensTrapCycles = "tokens.trap_cycles";
inline constexpr const char* kTokensAllWalkCycles = "tokens.all_walk_cycles";
inline constexpr const char* kTokensContestCycles = "tokens.contest_cycles";
inline constexpr const char* kTokensEndingCycles = "tokens.ending_cycles";
inline constexpr const char* kTokensEarlyReleases = "tokens.early_releases";
inline constexpr const char* kTokensReleaseCycles = "tokens.release_cycles";
inline constexpr const char* kTokensSlowCommits = "tokens.slow_commits";
inline constexpr const char* kTokensStops = "tokens.stops";
inline constexpr const char* kTokensGuardTraps = "tokens.guard_traps";
inline constexpr const char* kTokensHinted = "tokens.hinted";
inline constexpr const char* kTokensHandovers = "tokens.handovers";
inline constexpr const char* kTokensSwitches = "tokens.switches";
inline constexpr const char* kTokensPreemptions = "tokens.preemptions";
inline constexpr const char* kTokensAdoptions = "tokens.adoptions";
inline constexpr const char* kTokensPageMoves = "tokens.page_moves";
inline constexpr const char* kTokentmHybridTransactions = "tokentm.hybrid_transactions";
inline constexpr const char* kLitetmBusyWalks = "litetm.busy_walks";
inline constexpr const char* kLitetmLazyClearings = "litetm.lazy_clearings";
inline constexpr const char* kLitetmExcessClearings = "litetm.excess_clearings";
inline constexpr const char* kLitetmBusyTraps = "litetm.busy_traps";
inline constexpr const char* kLitetmBusyCycles = "litetm.busy_cycles";
inline constexpr const char* kLitetmNarrowings = "litetm.narrowings";
inline constexpr const char* kSchedVerdicts = "sched.verdicts";
inline constexpr const char* kSchedSerialized = "sched.serialized";
inline constexpr const char* kSchedPredictions = "sched.predictions";
inline constexpr const char* kSchedWaitCycles = "sched.wait_cycles";
inline constexpr const char* kSchedLongestWait = "sched.longest_wait";
inline constexpr const char* kSchedPredictedReads = "sched.predicted_reads";
inline constexpr const char* kSchedCorrectReads = "sched.correct_reads";
inline constexpr const char* kSchedReadLines = "sched.read_lines";
inline constexpr const char* kSchedPredictedWrites = "sched.predicted_writes";
inline constexpr const char* kSchedCorrectWrites = "sched.correct_writes";
inline constexpr const char* kSchedWrittenLines = "sched.written_lines";
inline constexpr const char* kSchedRetryPredictedReads = "sched.retry_predicted_reads";
inline constexpr const char* kSchedRetryCorrectReads = "sched.retry_correct_reads";
inline constexpr const char* kSchedRetryReadLines = "sched.retry_read_lines";
inline constexpr const char* kLoopOutputBytes = "loop.output_bytes";
inline constexpr const char* kLoopFlightWaits = "loop.flight_waits";
inline constexpr const char* kProgramLongestTransaction = "program.longest_transaction";
inline constexpr const char* kExecInstructions = "exec.instructions";
inline constexpr const char* kExecFastForwarded = "exec.fast_forwarded";
inline constexpr const char* kExecThreads = "exec.threads";
inline constexpr const char* kExecSwitches = "exec.switches";
inline constexpr const char* kExecSystemCalls = "exec.system_calls";
inline constexpr const char* kExecFailedScs = "exec.failed_scs";
inline constexpr const char* kExecInterrupts = "exec.interrupts";
inline constexpr const char* kExecWrongPathLoads = "exec.wrong_path_loads";
// [[[end]]]

}  // namespace txc::counter
