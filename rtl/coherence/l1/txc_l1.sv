// A non-blocking L1, for every protocol. Accesses, probes and grants share one pipeline:
//
//   issue    pick a job, and read its set's tags
//   lookup   decide, write the tags, and read one way's data: the job takes effect here
//   data     respond, and write the data
//
// Home holds a probe or a grant steady until the data stage is done with it, so the L1 needs no
// buffer for either, and neither ever waits for the core or for an MSHR or a writeback buffer.
module txc_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,

    // Core unit
    input  logic    access_valid_i,
    output logic    access_ready_o,
    input  access_t access_i,
    output answer_t answer_o,
    input  harts_t  barrier_i,
    output logic    empty_o,         // every access has been decided

    // Thread unit, and Seer
    input thread_t thread_i,
    output progress_t progress_o,
    output seer_query_t seer_query_o,
    input seer_answer_t seer_answer_i,

    // Home
    output logic       request_valid_o,  // may be withdrawn, as by a probe or an abort
    input  logic       request_ready_i,
    output request_t   request_o,
    output line_data_t request_data_o,   // a cycle later
    output bid_t       request_bid_o,

    input  logic       probe_valid_i,
    output logic       probe_ready_o,
    input  probe_t     probe_i,
    input  bid_t       probe_bid_i,
    input  logic       probe_own_i,    // made for this cache's own request
    output reply_t     reply_o,
    output line_data_t reply_data_o,

    input  logic       grant_valid_i,
    output logic       grant_ready_o,
    input  grant_t     grant_i,
    input  line_data_t grant_data_i,

    output starvation_t starvation_o,
    input  turn_t       turn_i,

    input  broadcast_t broadcast_i,
    input  logic       stall_probe_i,
    input  logic       stall_grant_i,
    output logic       walking_o,
    output logic       idle_o
);

  localparam int Ways = Cfg.l1_ways;
  localparam int Mshrs = Cfg.l1_mshrs;
  localparam int Buffers = Cfg.l1_writebacks;
  localparam int Slots = Mshrs + SpareSlots;

  localparam logic Tokens = txc_policy_pkg::has_tokens(Cfg.protocol);

  // Whether a request can be under way with no access waiting for it.
  localparam logic Background = txc_policy_pkg::is_best_effort(Cfg.protocol);

  typedef logic [index_bits(Ways)-1:0] way_index_t;
  typedef logic [index_bits(Mshrs)-1:0] mshr_index_t;
  typedef logic [index_bits(Buffers)-1:0] buffer_index_t;

  typedef struct packed {
    job_e job;
    logic again;
    logic filled;  // the access follows its fill
    slot_t slot;
    line_addr_t addr;
    payload_t payload;
  } lookup_stage_t;

  typedef struct packed {
    job_e job;
    action_e action;
    status_e status;
    logic needs_sla;
    logic forwarded;
    logic has_forwarded;
    logic from_buffer;
    buffer_index_t buffer;
    reply_t reply;
  } data_stage_t;

  lookup_stage_t lookup_d, lookup_q;
  data_stage_t data_q;
  access_t data_access_q;
  decision_t decision;

  mshr_t mshrs[Mshrs];
  entry_t buffers[Buffers];
  line_data_t buffer_data[Buffers];
  logic [Buffers-1:0] buffer_wants;
  logic buffers_empty;

  // From the L1's side of a single-thread transaction
  logic own_valid, refetch_valid, commit_holds_probe, paused, owing;
  access_t own_access;
  line_addr_t refetch_set;
  tx_t tx;
  overlay_t overlay;
  finding_t finding;
  remark_t remark;
  tokens_t exchanged;
  flash_t flash;

  logic aborted;
  assign aborted = broadcast_i.abort_all || thread_i.aborted;

  // ---- Issue

  logic push, replay_valid, grant_waits, probe_waits, refetch_waits, put_answered;
  logic mshr_free, fetching, stalled, reservation_holds_probe;
  slot_t push_slot, replay_slot;
  access_t pushed, replay_access;
  mshr_t granting, granted;
  grant_t grant_q;  // so that the lookup stage need not wait for home's arbiter

  assign push = access_valid_i || own_valid;
  assign pushed = own_valid ? own_access : access_i;
  assign granting = mshrs[mshr_index_t'(grant_i.source)];
  assign granted = mshrs[mshr_index_t'(grant_q.source)];
  assign put_answered = grant_valid_i && !stall_grant_i && grant_i.put;
  assign grant_waits = grant_valid_i && !stall_grant_i && !grant_i.put &&
      lookup_q.job != JobGrant && data_q.job != JobGrant;
  assign probe_waits = probe_valid_i && !stall_probe_i && !commit_holds_probe &&
      !reservation_holds_probe && lookup_q.job != JobProbe && data_q.job != JobProbe;
  assign refetch_waits = refetch_valid && mshr_free && !stalled && lookup_q.job != JobRefetch;

  function automatic lookup_stage_t job_for(job_e job, slot_t slot, line_addr_t addr,
                                            payload_t payload);
    return '{job: job, again: 1'b0, filled: 1'b0, slot: slot, addr: addr, payload: payload};
  endfunction

  function automatic lookup_stage_t access_job(slot_t slot, access_t access);
    return job_for(JobAccess, slot, line_of(access.req.addr), access.payload);
  endfunction

  always_comb begin
    lookup_d = lookup_q;
    if (walking_o) begin
      lookup_d.job = JobNone;
    end else if (decision.action == Again) begin
      lookup_d.again  = 1'b1;
      lookup_d.filled = 1'b0;
      if (lookup_q.job == JobRefetch) lookup_d.addr = finding.owed;
    end else if (lookup_q.job == JobGrant && grant_q.kind == GrantFill && granted.awaited) begin
      // The access follows its fill at once, so that no probe can take the line unused.
      lookup_d.job = JobAccess;
      lookup_d.filled = 1'b1;
    end else if (grant_waits) begin
      lookup_d = job_for(JobGrant, granting.slot, granting.addr, granting.payload);
    end else if (probe_waits) begin
      lookup_d = job_for(JobProbe, '0, probe_i.addr, probe_i.payload);
    end else if (refetch_waits) begin
      lookup_d = job_for(JobRefetch, '0, refetch_set, RoleSpeculative);
    end else if (replay_valid) begin
      lookup_d = access_job(replay_slot, replay_access);
    end else if (push) begin
      lookup_d = access_job(push_slot, pushed);
    end else begin
      lookup_d.job = JobNone;
    end
  end

  // ---- Lookup

  entry_t ways[Ways], next_ways[Ways];
  line_t stored[Ways], next_buffers[Buffers];
  logic [Ways-1:0] recent, reserved, touch;
  logic [Slots-1:0] missing;
  logic write_tags, pending, advanced, buffer_free, buffer_freed, unreserved;
  access_t   access;
  standing_t standing;

  txc_l1_queue #(
      .Protocol(Cfg.protocol),
      .Slots(Slots)
  ) u_queue (
      .clk_i,
      .rst_ni,
      .push_i         (push),
      .push_access_i  (pushed),
      .push_slot_o    (push_slot),
      .ready_o        (access_ready_o),
      .empty_o,
      .stalled_o      (stalled),
      .advanced_o     (advanced),
      .missing_i      (missing),
      .replay_valid_o (replay_valid),
      .replay_slot_o  (replay_slot),
      .replay_access_o(replay_access),
      .lookup_valid_i (lookup_q.job == JobAccess || (lookup_q.job == JobGrant && granted.awaited)),
      .lookup_slot_i  (lookup_q.slot),
      .lookup_access_o(access),
      .standing_o     (standing),
      .action_i       (decision.action),
      .bounces_i      (lookup_q.job == JobGrant && grant_q.evidence.bounced),
      .freed_i        (buffer_freed || lookup_q.job == JobGrant),
      .abort_i        (aborted)
  );

  txc_tags #(
      .Cfg (Cfg),
      .Sets(Cfg.l1_sets),
      .Ways(Ways)
  ) u_tags (
      .clk_i,
      .rst_ni,
      .broadcast_i,
      .flash_i    (flash),
      .busy_o     (walking_o),
      .read_i     (lookup_d.job != JobNone),
      .read_addr_i(lookup_d.addr),
      .ways_o     (ways),
      .stored_o   (stored),
      .recent_o   (recent),
      .write_i    (write_tags),
      .ways_i     (next_ways),
      .touch_i    (touch)
  );

  txc_l1_lookup #(
      .Cfg(Cfg)
  ) u_lookup (
      .job_i        (lookup_q.job),
      .addr_i       (lookup_q.addr),
      .payload_i    (lookup_q.payload),
      .again_i      (lookup_q.again),
      .op_i         (access.req.op),
      .standing_i   (standing),
      .probe_i,
      .probe_bid_i,
      .probe_own_i,
      .grant_i      (grant_q),
      .granted_i    (granted),
      .tx_i         (tx),
      .ways_i       (ways),
      .stored_i     (stored),
      .recent_i     (recent),
      .reserved_i   (reserved),
      .buffers_i    (buffers),
      .buffer_free_i(buffer_free),
      .mshr_free_i  (mshr_free),
      .pending_i    (pending && Background),
      .frozen_i     (walking_o || broadcast_i.abort_all),
      .lcvid_i      (broadcast_i.lcvid),
      .decision_o   (decision),
      .finding_o    (finding),
      .write_tags_o (write_tags),
      .ways_o       (next_ways),
      .touch_o      (touch),
      .buffers_o    (next_buffers)
  );

  logic starving, advanced_q, refused_q;

  assign starvation_o = '{starving: starving, advanced: advanced_q, refused: refused_q};

  always_ff @(posedge clk_i) begin
    advanced_q <= advanced;
    refused_q  <= lookup_q.job == JobGrant && grant_q.kind == GrantRetry;
  end

  txc_l1_reservations #(
      .Harts(Cfg.harts)
  ) u_reservations (
      .clk_i,
      .rst_ni,
      .cancel_i(barrier_i),
      .starving_o(starving),
      .turn_i,
      .probe_valid_i,
      .probe_addr_i(probe_i.addr),
      .holds_probe_o(reservation_holds_probe),
      .job_i(lookup_q.job),
      .addr_i(lookup_q.addr),
      .op_i(access.req.op),
      .hart_i(access.req.hart),
      .performs_i(decision.action == Perform),
      .unreserved_o(unreserved)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      lookup_q <= '0;
      data_q   <= '0;
    end else begin
      lookup_q <= lookup_d;
      data_q <= '{
          job: decision.action == Again || decision.held ? JobNone : lookup_q.job,
          action: decision.action,
          status: decision.status,
          needs_sla: decision.needs_sla,
          forwarded: decision.forwarded,
          has_forwarded: standing.has_forwarded,
          from_buffer: decision.from_buffer,
          buffer: buffer_index_t'(decision.buffer),
          reply: decision.reply
      };
    end
  end

  always_ff @(posedge clk_i) begin
    grant_q <= grant_i;
    if (lookup_q.job != JobNone) data_access_q <= access;
  end

  // ---- Data

  line_data_t line_data, seen_data, written_data;
  word_t loaded, stored_word;
  logic returns_old;

  // A store that is made in place returns what the undo log needs.
  assign returns_old = Tokens ? is_access(data_access_q.req.op) : data_access_q.req.op != OpStore;

  txc_l1_data #(
      .Cfg(Cfg)
  ) u_data (
      .clk_i,
      .addr_i      (lookup_q.addr),
      .decision_i  (decision),
      .req_i       (data_access_q.req),
      .unreserved_i(unreserved),
      .overlay_i   (overlay),
      .fill_i      (data_q.job == JobGrant),
      .fill_data_i (grant_data_i),
      .line_o      (line_data),
      .line_i      (seen_data),
      .loaded_o    (loaded),
      .stored_o    (stored_word),
      .written_o   (written_data)
  );

  always_comb begin
    answer_o = '0;
    answer_o.valid = data_q.action inside {Perform, Answer};
    answer_o.performed = data_q.action == Perform && !thread_i.aborted;
    answer_o.has_forwarded = data_q.has_forwarded;
    answer_o.access = data_access_q;
    answer_o.rsp.id = data_access_q.req.id;
    answer_o.rsp.status = thread_i.aborted ? StatusAbort : data_q.status;
    answer_o.rsp.needs_sla = data_q.needs_sla;
    answer_o.rsp.took_token = remark.took_token;
    answer_o.rsp.unreserved = unreserved;
    if (remark.reports) answer_o.rsp.data = remark.report;
    else if (data_q.forwarded) answer_o.rsp.data = data_access_q.req.data;
    else if (answer_o.performed && returns_old) answer_o.rsp.data = loaded;
  end

  assign probe_ready_o = data_q.job == JobProbe;
  assign reply_o = data_q.reply;
  assign reply_data_o = data_q.from_buffer ? buffer_data[data_q.buffer] : line_data;

  assign grant_ready_o = data_q.job == JobGrant || put_answered;
  assign idle_o = empty_o && buffers_empty && !fetching && !owing && !walking_o &&
      data_q.job == JobNone;

  // ---- Misses and writebacks

  logic [Mshrs-1:0] mshr_sent, mshr_allocated;
  mshr_index_t offered;
  logic [Buffers-1:0] buffer_sent, buffer_answered;
  mshr_t new_mshr;

  assign buffer_answered = Buffers'(put_answered) << grant_i.source;
  assign new_mshr = '{
          valid: 1'b1,
          sent: 1'b0,
          awaited: decision.action == Miss,
          kind: decision.kind,
          addr: lookup_q.addr,
          payload: lookup_q.payload,
          slot: lookup_q.slot,
          way: decision.write_way
      };

  txc_l1_mshrs #(
      .Cfg  (Cfg),
      .Slots(Slots)
  ) u_mshrs (
      .clk_i,
      .rst_ni,
      .mshrs_o    (mshrs),
      .busy_o     (fetching),
      .missing_o  (missing),
      .addr_i     (lookup_q.addr),
      .reserved_o (reserved),
      .pending_o  (pending),
      .free_o     (mshr_free),
      .allocate_i (decision.requests),
      .allocated_o(mshr_allocated),
      .mshr_i     (new_mshr),
      .sent_i     (mshr_sent),
      .granted_i  (Mshrs'(lookup_q.job == JobGrant) << grant_q.source),
      .abort_i    (aborted)
  );

  txc_l1_writebacks #(
      .Cfg(Cfg)
  ) u_writebacks (
      .clk_i,
      .rst_ni,
      .broadcast_i,
      .entries_o(buffers),
      .data_o   (buffer_data),
      .free_o   (buffer_free),
      .freed_o  (buffer_freed),
      .empty_o  (buffers_empty),
      .lines_i  (next_buffers),
      .evicted_i(decision.evicted),
      .data_i   (line_data),
      .want_o   (buffer_wants),
      .sent_i   (buffer_sent),
      .done_i   (grant_i.kind == GrantDone ? buffer_answered : '0),
      .retry_i  (grant_i.kind == GrantRetry ? buffer_answered : '0)
  );

  txc_l1_requests #(
      .Cfg(Cfg)
  ) u_requests (
      .mshrs_i       (mshrs),
      .mshr_sent_o   (mshr_sent),
      .paused_i      (paused),
      .exchanged_i   (exchanged),
      .mshr_o        (offered),
      .buffers_i     (buffers),
      .buffer_data_i (buffer_data),
      .buffer_wants_i(buffer_wants),
      .buffer_sent_o (buffer_sent),
      .*
  );

  // ---- Single-thread transactions

  txc_l1_transaction #(
      .Cfg(Cfg)
  ) u_transaction (
      .room_i(access_ready_o),
      .empty_i(empty_o),
      .advanced_i(advanced),
      .own_valid_o(own_valid),
      .own_access_o(own_access),
      .refetch_valid_o(refetch_valid),
      .refetch_set_o(refetch_set),
      .holds_probe_o(commit_holds_probe),
      .owing_o(owing),
      .job_i(lookup_q.job),
      .addr_i(lookup_q.addr),
      .access_i(access),
      .payload_i(lookup_q.payload),
      .filled_i(lookup_q.job == JobAccess && lookup_q.filled),
      .bounced_i(standing.bounced),
      .written_back_i(buffers_empty),
      .flash_o(flash),
      .remark_o(remark),
      .exchanged_o(exchanged),
      .tx_o(tx),
      .decision_i(decision),
      .finding_i(finding),
      .overlay_o(overlay),
      .line_i(line_data),
      .line_o(seen_data),
      .stored_i(stored_word),
      .written_i(written_data),
      .allocated_i(mshr_allocated),
      .fetching_i(fetching),
      .offered_i(offered),
      .mshrs_i(mshrs),
      .grant_i(grant_q),
      .granted_i(granted),
      .paused_o(paused),
      .*
  );

`ifndef SYNTHESIS
  entry_t replaced;
  logic   upgrade;

  assign replaced = ways[way_index_t'(granted.way)];
  assign upgrade  = (Background || Tokens) && replaced.addr == granted.addr;

  always_ff @(posedge clk_i) begin
    if (lookup_q.job == JobGrant && grant_q.kind == GrantFill) begin
      fill_destroys_nothing :
      assert (upgrade || !txc_policy_pkg::needs_put(Cfg.protocol, replaced.line));
    end
  end
`endif

endmodule
