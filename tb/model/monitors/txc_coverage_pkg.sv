// What the coverage monitors count. verif/coverage/model.cpp names each of these, in this order.
package txc_coverage_pkg;

  typedef enum logic [7:0] {
    OnLoad,
    OnStore,  // or an atomic
    OnTxLoad,
    OnTxStore,
    OnPeek,
    OnCommitClaim,
    OnCommitDrain,
    OnEvict,
    OnFlush,
    OnRelease,
    OnShare,
    OnClaim,
    OnReplacement,
    OnReadProbe,
    OnWriteProbe,
    OnOwnProbe,
    OnTokenOpProbe,
    OnFill,
    OnEarlyRelease,
    OnGetS,  // from here on, in the L2
    OnGetM,
    OnPut,
    OnFlushRequest,
    OnHomeRelease,
    OnNarrow,
    OnBusy,
    OnExchange,
    OnVictim
  } event_e;

  typedef enum int {
    RaceHitUnderMiss,
    RaceAccessBehindMiss,
    RaceAccessMeetsWriteback,
    RaceProbeFindsWriteback,
    RaceWritebackOvertaken,
    RaceUpgradeOvertaken,
    RaceRequestMeetsLock,
    RaceRequestMeetsVictim,
    RaceReadErrorWithOthers,
    RaceRecallFindsDirty,
    RaceAbortDuringMiss,
    RaceAbortDuringWriteback,
    RaceCommitOvertakesRequest,
    RaceCommitOvertakesWriteback,
    RaceCommitHoldsRecall,
    RaceDenialDuringCommit,
    RaceFlashDuringMiss,
    RaceMissBounces,
    RaceNarrowingOvertaken,
    RaceReleaseMeetsRefetch,
    FullAccessQueue,
    FullMshrs,
    FullWritebackBuffers,
    FullTrackers,
    FullLockedSet,
    FullWriteBuffer,
    FullSlaQueue,
    FullPinnedSet,
    FullBusyBuffers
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
