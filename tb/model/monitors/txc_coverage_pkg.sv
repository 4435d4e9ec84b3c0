// What the coverage monitors count. The comment on each member is its name in coverage files.
package txc_coverage_pkg;

  // What meets a line: in an L1, or from OnGetS on in the L2. An atomic counts as a store.
  typedef enum logic [7:0] {
    OnLoad,  // load
    OnStore,  // store
    OnTxLoad,  // tx load
    OnTxStore,  // tx store
    OnPeek,  // peek
    OnCommitClaim,  // commit claim
    OnCommitDrain,  // commit drain
    OnEvict,  // evict
    OnFlush,  // flush
    OnRelease,  // release
    OnShare,  // share
    OnClaim,  // claim
    OnReplacement,  // replacement
    OnReadProbe,  // read probe
    OnWriteProbe,  // write probe
    OnOwnProbe,  // own probe
    OnTokenOpProbe,  // errand probe
    OnFill,  // fill
    OnEarlyRelease,  // early release
    OnEscape,  // escape
    OnGetS,  // GetS
    OnGetM,  // GetM
    OnPut,  // Put
    OnFlushRequest,  // Flush
    OnHomeRelease,  // release
    OnNarrow,  // narrow
    OnBusy,  // busy
    OnExchange,  // exchange
    OnVictim  // victim
  } event_e;

  // The races, and then the structures that can be full.
  typedef enum int {
    RaceHitUnderMiss,  // a hit passes a miss
    RaceAccessBehindMiss,  // an access waits behind a miss to its line
    RaceAccessMeetsWriteback,  // an access waits for the writeback of its line
    RaceProbeFindsWriteback,  // a writeback buffer answers a probe
    RaceWritebackOvertaken,  // a probe takes a line out of a writeback buffer
    RaceUpgradeOvertaken,  // a probe takes a line that is being upgraded
    RaceRequestMeetsLock,  // a request waits for a locked line
    RaceRequestMeetsVictim,  // a request waits for a victim of the L2
    RaceReadErrorWithOthers,  // memory fails a read while a request waits
    RaceRecallFindsDirty,  // a recall brings dirty data
    RaceWriteMeetsMatchStage,  // an L1 forwards a set to the job behind its writer
    RaceGrantWaitsForStages,  // a grant waits for the jobs ahead of it
    RaceAtomicHoldsProbe,  // a probe waits behind an atomic's first pass
    RaceStepWaitsForSet,  // a step waits for another step in its set of the L2
    RaceStepWaitsForData,  // a step waits for the L2's data array
    RaceFlashBetweenStages,  // a flash clear comes after a probe has read its set
    RaceCommitBetweenStages,  // a commit or a flight reset comes after an access has read its set
    RaceBanksProbeOneL1,  // two banks probe one L1 at once
    RaceBanksGrantToOneL1,  // two banks have grants for one L1
    RaceBanksWriteMemory,  // two banks write to memory at once
    RaceAbortDuringMiss,  // an abort comes during a miss
    RaceAbortDuringWriteback,  // an abort comes during a writeback
    RaceCommitOvertakesRequest,  // a commit overtakes a request of its VID
    RaceCommitOvertakesWriteback,  // a commit kills a version that is being written back
    RaceCommitAwaitsOneBank,  // a commit waits for one bank, and defers another's probes
    RaceCommitHoldsRecall,  // a commit holds up a recall
    RaceHeldProbeBlocksBank,  // a probe that a commit holds up keeps another bank's waiting
    RaceDenialDuringCommit,  // a commit denies a request in its first phase
    RaceFlashDuringMiss,  // marks are flash-cleared during a miss
    RaceMissBounces,  // a miss bounces off a busy line
    RaceNarrowingOvertaken,  // another request comes before a narrowing
    RaceReleaseMeetsRefetch,  // an early release meets the refetch of its line
    RaceUpdateMeetsRefetch,  // a broadcast update meets the refetch of its line
    RaceSyncMeetsLog,  // a walk waits for entries in another core's log queue
    RaceLoadMeetsOneReader,  // a load's miss finds one reader's token, which may be its own
    RaceEnginesMeetInBucket,  // an overflow engine waits for another's bucket
    RaceVerdictHoldsNotes,  // notes for Shrink's predictor wait for a verdict
    RaceVerdictMeetsRival,  // Shrink's verdict finds the thread's rival running
    FullAccessQueue,  // the queue of accesses
    FullMshrs,  // the MSHRs
    FullWritebackBuffers,  // the writeback buffers
    FullTrackers,  // the trackers
    FullLockedSet,  // a set of the L2, of locked lines
    FullWriteBuffer,  // the write buffer
    FullSlaQueue,  // the SLA queue
    FullPinnedSet,  // a set of the L2, of pinned versions
    FullLogQueue,  // the log's queue
    FullNoteQueue,  // a hart's notes for Shrink's predictor
    FullReaderCounts,  // the reader counts
    FullBusyBuffers  // the busy buffers
  } point_e;

  localparam int Points = FullBusyBuffers + 1;

  // `marks` are two bits whose meaning is the protocol's.
  function automatic void cross_line(longint sink, txc_traits_pkg::traits_t traits, event_e on,
                                     txc_coherence_pkg::line_t line, logic [1:0] marks);
    logic [3:0] state = {traits.keeps_versions && line.meta[0], line.state};
    txc_trace_pkg::txc_trace(sink, txc_trace_pkg::TraceCross, int'(on), int'(state), 0, 64'(marks));
  endfunction

  function automatic void report_points(longint sink, logic [Points-1:0] points);
    if (points != '0)
      txc_trace_pkg::txc_trace(sink, txc_trace_pkg::TracePoints, 0, 0, 0, 64'(points));
  endfunction

endpackage
