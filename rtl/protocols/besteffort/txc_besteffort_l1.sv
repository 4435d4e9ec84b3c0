// A best-effort transaction's side of an L1: the write buffer, the commit, and the timestamp that
// requests carry. The last group of ports is for a protocol that gives up marked lines and
// validates them later, as DPTM does.
module txc_besteffort_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    parameter int Granule = LineBits / 8,  // the bytes that one read mark stands for
    parameter logic Claims = 1'b0  // a commit must first get its written lines exclusively
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,
    input thread_t thread_i,
    output tx_status_t tx_status_o,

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
    input rw_sets_t sets_i,  // the read and write sets that the offered request carries
    input update_t update_i,  // the update that the offered request carries
    output bytes_t buffered_o  // the bytes of the access's word that the write buffer has
);

  localparam int CountBits = $clog2(Cfg.write_buffer + 1);
  localparam int Words = Cfg.write_entry_bytes / 8;

  // ---- Accesses and the write buffer

  job_e job;
  core_req_t req;
  word_index_t index;
  bytes_t used, needed, stores, word_bytes;
  marks_t granules;
  word_t  word;
  logic outside, speculative, escapes, needs_bytes, slow, full, denied;
  logic [Cfg.write_buffer-1:0] in_line;
  logic [CountBits-1:0] count, cursor;
  addr_t cursor_addr;
  logic [Words-1:0] cursor_words;
  overlay_t overlay_q;

  assign job = lookup_i.job;
  assign req = lookup_i.access.req;
  assign index = word_in_line(req.addr);
  assign outside = thread_i.phase == PhaseOutside;
  assign speculative = job == JobAccess && lookup_i.access.payload == RoleSpeculative;
  assign escapes = job == JobAccess && lookup_i.access.payload == RolePlain && !outside;

  assign used = speculative ? bytes_of(req) : '0;
  assign needed = is_store(req.op) || req.op == OpEarlyRelease ? '0 : used & ~buffered_o;
  assign stores = is_write(req.op) ? used : '0;
  assign needs_bytes = speculative ? !is_store(
      req.op
  ) : job == JobAccess && lookup_i.access.payload == RoleClaim;

  assign flash_o = '{clears: harts_t'(outside), switches: '0};
  assign tx_o = '{
          phase: thread_i.phase,
          timestamp: thread_i.timestamp,
          denied: denied,
          needed: marks_of(index, needed, Granule),
          buffered: granules,
          slow: slow && needs_bytes,
          overflows: stores != '0 && full,
          options: '0,
          token: '0
      };

  txc_write_buffer #(
      .Entries(Cfg.write_buffer),
      .EntryBytes(Cfg.write_entry_bytes),
      .Granule(Granule)
  ) u_buffer (
      .clk_i,
      .clear_i(outside),
      .search_i(job != JobNone && !outside && !escapes),
      .again_i(lookup_i.again),
      .addr_i({lookup_i.addr, index, 3'b0}),
      .bytes_o(buffered_o),
      .slow_o(slow),
      .granules_o(granules),
      .in_line_o(in_line),
      .full_o(full),
      .store_i(decision_i.action == Perform ? stores : '0),
      .word_bytes_o(word_bytes),
      .word_o(word),
      .word_i(stored_i),
      .count_o(count),
      .cursor_i(cursor),
      .cursor_addr_o(cursor_addr),
      .cursor_words_o(cursor_words)
  );

  always_ff @(posedge clk_i) begin
    overlay_q <= '{
        to_buffer: speculative,
        is_store: lookup_i.access.internal,
        index: index,
        bytes: '0,
        data: '0
    };
  end

  always_comb begin
    data_o = '0;
    data_o.overlay = overlay_q;
    data_o.overlay.bytes = word_bytes;
    data_o.overlay.data = word;
  end

  // ---- Commit

  injection_t injection;
  logic refetches, lines_held, drained, holds_probe, held_q, claim_due, claims;
  logic [CountBits-1:0] claim_entry;

  if (Claims) begin : g_claims
    txc_besteffort_claims #(
        .Entries(Cfg.write_buffer)
    ) u_claims (
        .clk_i,
        .clear_i(outside),
        .lookup_i,
        .decision_i,
        .line_i(result_i.line),
        .in_line_i(in_line),
        .stores_i(decision_i.action == Perform && stores != '0),
        .count_i(count),
        .due_o(claim_due),
        .entry_o(claim_entry),
        .claims_i(claims)
    );
  end else begin : g_no_claims
    logic unused;
    assign unused = ^{in_line, claims};
    assign {claim_due, claim_entry} = '0;
  end

  txc_besteffort_commit #(
      .CountBits(CountBits),
      .Words(Words)
  ) u_commit (
      .clk_i,
      .phase_i(thread_i.phase),
      .count_i(count),
      .cursor_o(cursor),
      .addr_i(cursor_addr),
      .words_i(cursor_words),
      .claim_due_i(claim_due),
      .claim_entry_i(claim_entry),
      .claims_o(claims),
      .room_i(issue_i.has_room && !refetches),  // refetches go first
      .empty_i(issue_i.empty),
      .valid_o(injection.valid),
      .access_o(injection.access),
      .steady_i(!validation_i.refetch_due && !validation_i.fetching && job != JobProbe),
      .lines_held_o(lines_held),
      .drained_o(drained)
  );

  assign holds_probe = held_q && !outside;
  always_ff @(posedge clk_i) held_q <= holds_probe || decision_i.held;

  // With validation, a probe may take a line that the transaction has read without aborting it.
  txc_besteffort_pkg::marked_t line;
  logic was_read, invalidated, overwritten;

  assign line = result_i.line;
  assign was_read = is_valid(line) && line.read != '0;
  assign invalidated = was_read && decision_i.action != Again && !decision_i.held &&
      !decision_i.reply.kept;

  // An escape conflicts with its own core's transaction, as another core's plain write would.
  assign overwritten = was_read && escapes && is_write(req.op) && decision_i.action == Perform;

  always_comb begin
    tx_status_o = '0;
    tx_status_o.fault = validation_i.failed || overwritten ? Conflict : decision_i.fault;
    tx_status_o.lines_held = lines_held;
    tx_status_o.drained = drained;
    tx_status_o.loses_line = job == JobProbe && (decision_i.fault.valid || invalidated);
  end

  // ---- Requests

  origin_e origin;
  timestamp_t timestamp;
  logic backing_off, paused;

  txc_besteffort_requests u_requests (
      .clk_i,
      .rst_ni,
      .thread_i,
      .advanced_i(issue_i.advanced),
      .offered_i(request_i.mshr),
      .origin_o(origin),
      .timestamp_o(timestamp),
      .grant_valid_i(job == JobGrant),
      .grant_i(lookup_i.grant.kind),
      .granted_i(lookup_i.granted),
      .retry_delay_i(settings_i.retry_delay),
      .denied_o(denied),
      .backing_off_o(backing_off),
      .paused_o(paused)
  );

  assign refetches = validation_i.refetch_due && !backing_off && !outside;
  assign request_o = '{
          tx_info: '{origin: origin, timestamp: timestamp, sets: sets_i, update: update_i},
          tokens: NoTokens
      };
  assign issue_o = '{
          injection: injection,
          refetch_due: validation_i.refetch_due,
          refetches: refetches,
          refetch_set: validation_i.refetch_set,
          updates: 1'b0,
          update_addr: '0,
          holds_probe: holds_probe,
          pauses_misses: paused
      };

endmodule
