// A best-effort transaction's side of an L1: the write buffer, the commit, and the age that requests
// carry. The last group of ports is for a protocol that lets go of marked lines, as DPTM does.
module txc_besteffort_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    parameter int Granule = LineBits / 8,  // the bytes that one read mark stands for
    parameter logic Claims = 1'b0  // a commit must first win the lines that it writes
) (
    input logic clk_i,
    input logic rst_ni,

    input  settings_t settings_i,
    input  thread_t   thread_i,
    output progress_t progress_o,

    // Issue stage
    input  issue_state_t   issue_i,
    output issue_control_t issue_o,

    // Lookup stage
    input lookup_job_t lookup_i,
    output tx_t tx_o,
    output flash_t flash_o,
    input decision_t decision_i,
    input lookup_result_t result_i,

    // Data stage
    output data_control_t data_o,
    input word_t stored_i,

    // Requests to home
    input  request_state_t   request_i,
    output request_control_t request_o,

    // Validation by value
    input txc_besteffort_pkg::validation_t validation_i,
    input sets_t sets_i,  // for the request that is offered
    input update_t update_i,  // for the same
    output bytes_t buffered_o  // the bytes of the access's word that the write buffer has
);

  localparam int CountBits = $clog2(Cfg.write_buffer + 1);

  // ---- Accesses and the write buffer

  job_e job;
  core_req_t req;
  word_index_t index;
  bytes_t used, needed, stores;
  marks_t granules;
  word_t  word;
  logic outside, speculative, full, denied, leads;
  logic [CountBits-1:0] count, cursor;
  addr_t cursor_addr;
  overlay_t overlay_q;

  assign job = lookup_i.job;
  assign req = lookup_i.access.req;
  assign index = word_in_line(req.addr);
  assign outside = thread_i.phase == PhaseOutside;
  assign speculative = job == JobAccess && lookup_i.access.payload == RoleSpeculative;

  assign used = speculative ? bytes_of(req) : '0;
  assign needed = req.op inside {OpStore, OpEarlyRelease} ? '0 : used & ~buffered_o;
  assign stores = is_write(req.op) ? used : '0;

  assign flash_o = '{clears: harts_t'(outside), switches: 1'b0};
  assign tx_o = '{
          phase: thread_i.phase,
          timestamp: thread_i.timestamp,
          denied: denied,
          needed: marks_of(index, needed, Granule),
          buffered: granules,
          overflows: stores != '0 && full,
          settings: settings_i,
          token: '0
      };

  txc_write_buffer #(
      .Entries(Cfg.write_buffer),
      .Granule(Granule)
  ) u_buffer (
      .clk_i,
      .clear_i(outside),
      .search_i(job != JobNone && !outside),
      .addr_i({lookup_i.addr, index, 3'b0}),
      .bytes_o(buffered_o),
      .granules_o(granules),
      .full_o(full),
      .store_i(decision_i.action == Perform ? stores : '0),
      .word_o(word),
      .word_i(stored_i),
      .count_o(count),
      .cursor_i(cursor),
      .cursor_addr_o(cursor_addr),
      .cursor_leads_o(leads)
  );

  always_ff @(posedge clk_i) begin
    overlay_q <= '{
        to_buffer: speculative,
        only: lookup_i.access.internal,
        index: index,
        bytes: buffered_o,
        data: '0
    };
  end

  always_comb begin
    data_o = '0;
    data_o.overlay = overlay_q;
    data_o.overlay.data = word;
  end

  // ---- Commit

  injection_t injection;
  logic refetches, secured, drained, holds_probe, held_q;

  txc_besteffort_commit #(
      .CountBits(CountBits),
      .Claims(Claims)
  ) u_commit (
      .clk_i,
      .phase_i(thread_i.phase),
      .count_i(count),
      .cursor_o(cursor),
      .addr_i(cursor_addr),
      .leads_i(leads),
      .room_i(issue_i.has_room && !refetches),  // stale lines are asked for first
      .empty_i(issue_i.empty),
      .valid_o(injection.valid),
      .access_o(injection.access),
      .steady_i(!validation_i.refetch_due && !validation_i.fetching && job != JobProbe),
      .secured_o(secured),
      .drained_o(drained)
  );

  assign holds_probe = held_q && !outside;
  always_ff @(posedge clk_i) held_q <= holds_probe || decision_i.held;

  // With validation, a probe may take a line that was read, and yet cause no fault.
  txc_besteffort_pkg::marked_t probed;
  logic invalidated;

  assign probed = result_i.line;
  assign invalidated = is_valid(
      probed
  ) && probed.read != '0 && !decision_i.held && !decision_i.reply.kept;

  always_comb begin
    progress_o = '0;
    progress_o.fault = validation_i.failed ? Conflict : decision_i.fault;
    progress_o.secured = secured;
    progress_o.drained = drained;
    progress_o.loses_line = job == JobProbe && (decision_i.fault.valid || invalidated);
  end

  // ---- Requests

  origin_e by;
  timestamp_t timestamp;
  logic resting, paused;

  txc_besteffort_requests u_requests (
      .clk_i,
      .rst_ni,
      .thread_i,
      .advanced_i(issue_i.advanced),
      .offered_i(request_i.mshr),
      .by_o(by),
      .timestamp_o(timestamp),
      .grant_valid_i(job == JobGrant),
      .grant_i(lookup_i.grant.kind),
      .granted_i(lookup_i.granted),
      .retry_delay_i(settings_i.retry_delay),
      .denied_o(denied),
      .resting_o(resting),
      .paused_o(paused)
  );

  assign refetches = validation_i.refetch_due && !resting && !outside;
  assign request_o = '{
          tx_info: '{by: by, timestamp: timestamp, sets: sets_i, update: update_i},
          tokens: NoTokens
      };
  assign issue_o = '{
          injection: injection,
          refetch_due: validation_i.refetch_due,
          refetches: refetches,
          refetch_set: validation_i.refetch_set,
          holds_probe: holds_probe,
          pauses_misses: paused
      };

endmodule
