// A non-blocking L1, for every protocol. Accesses, probes and grants share one pipeline:
//
//   issue    pick a job, and read its set's tags
//   match    compare those with its address
//   lookup   decide, write the tags, and read one way's data: the job takes effect here
//   data     respond, and write the data
//
// Home holds a probe steady until the data stage replies. It brings a fill's data to that stage, so
// the L1 buffers neither. Probes and grants never wait for the core, an MSHR or a writeback buffer.
module txc_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg  // the parameters of txc_top
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input settings_t settings_i,  // the run-time settings

    // Core unit
    input logic access_valid_i,  // `access_i` enters the queue; set only while it has room
    output logic access_ready_o,  // the access queue has room
    input access_t access_i,  // a load, store, atomic or other operation on a line
    output answer_t answer_o,  // the access that leaves the data stage, with its response
    input harts_t barrier_i,  // the harts that have passed a barrier, which ends a reservation
    output logic empty_o,  // the access queue is empty

    // Thread unit
    input thread_t thread_i,  // the state of the core's transaction
    output tx_status_t tx_status_o,  // what has happened to the transaction in this L1
    output stale_query_t stale_query_o,  // stores, and reads of stale lines
    input stale_answer_t stale_answer_i,  // newer data for stale lines

    // Home
    output logic       request_valid_o,   // offers a request; a probe or an abort may withdraw it
    input  logic       request_ready_i,   // home takes the request
    output request_t   request_o,         // a miss, a writeback, a flush or a token operation
    output line_data_t request_data_o,    // a Put's data, a cycle after it is taken
    output tx_info_t   request_tx_info_o, // the transaction behind the request

    input  logic         probe_valid_i,    // home is probing this L1
    output logic         probe_ready_o,    // the L1 replies in this cycle
    input  probe_t       probe_i,          // the probe
    input  tx_info_t     probe_tx_info_i,  // the transaction that the probe is made for
    input  logic         probe_own_i,      // this L1's own request caused the probe
    output probe_reply_t reply_o,          // the reply to the probe
    output line_data_t   reply_data_o,     // the line's data, if the reply supplies it

    input  logic       grant_valid_i,  // home responds to one of this L1's requests
    output logic       grant_ready_o,  // the L1 takes the grant
    input  grant_t     grant_i,        // the response
    input  line_data_t grant_data_i,   // a fill's data, `FillDelay` cycles later

    output starvation_t   starvation_o,  // whether a hart needs the starvation guard's help
    input  guard_status_t guard_i,       // whether this core has home to itself

    input broadcast_t broadcast_i,  // commits and aborts of versions
    input logic stall_probe_i,  // testbench stall: start no probe
    input logic stall_grant_i,  // testbench stall: start no grant
    output logic walking_o,  // the tag array is busy with the reset sweep or an abort walk
    output logic idle_o  // no access, miss, writeback or walk is in progress
);

  localparam int Ways = Cfg.l1_ways;
  localparam int Mshrs = Cfg.l1_mshrs;
  localparam int Buffers = Cfg.l1_writebacks;
  localparam int Slots = Mshrs + SpareSlots;

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  // With tokens or versions, memory may hold data that must never come back, such as an aborted
  // transaction's. An invalidate then works as a flush.
  localparam logic MayDiscard = !Traits.has_tokens && !Traits.keeps_versions;

  typedef logic [index_bits(Ways)-1:0] way_index_t;
  typedef logic [index_bits(Mshrs)-1:0] mshr_index_t;

  stage_t issued, match_q, lookup_q;
  job_e data_job;
  decision_t decision;

  mshr_t mshrs[Mshrs];
  entry_t buffers[Buffers];
  line_data_t buffer_data[Buffers];
  logic [Buffers-1:0] buffer_wants;
  logic buffers_empty;

  lookup_result_t result;

  // From the protocol's socket
  issue_control_t issue_control;
  tx_t tx;
  flash_t flash;
  data_control_t data_control;
  request_control_t request_control;

  // ---- Issue

  logic push, replay_valid, grant_offered, may_grant, put_answered, hold;
  logic mshr_free, fetching, stalled, reservation_holds_probe;
  slot_t push_slot, replay_slot;
  access_t pushed, replay_access;
  mshr_t granted;
  grant_t match_grant_q, grant_q;

  assign push = access_valid_i || issue_control.injection.valid;
  assign pushed = issue_control.injection.valid ? issue_control.injection.access : access_i;
  assign granted = mshrs[mshr_index_t'(grant_q.source)];
  assign grant_offered = grant_valid_i && !stall_grant_i;
  assign put_answered = grant_offered && grant_i.put;
  assign grant_ready_o = grant_offered && (grant_i.put || may_grant);

  txc_l1_issue u_issue (
      .clk_i,
      .rst_ni,
      .walking_i(walking_o),
      .grant_waits_i(grant_offered && !grant_i.put),
      .grant_ready_o(may_grant),
      .granting_i(mshrs[mshr_index_t'(grant_i.source)]),
      .probe_waits_i(probe_valid_i && !stall_probe_i && !issue_control.holds_probe &&
                     !reservation_holds_probe && data_job != JobProbe),
      .probe_i,
      .refetch_waits_i(issue_control.refetches && mshr_free && !stalled),
      .refetch_set_i(issue_control.refetch_set),
      .replay_valid_i(replay_valid),
      .replay_slot_i(replay_slot),
      .replay_access_i(replay_access),
      .push_i(push),
      .push_slot_i(push_slot),
      .push_access_i(pushed),
      .update_i(issue_control.updates),
      .update_addr_i(issue_control.update_addr),
      .again_i(decision.action == Again),
      .primes_i(decision.primes),
      .fills_i(lookup_q.job == JobGrant && grant_q.kind == GrantFill && granted.awaited),
      .hold_o(hold),
      .issue_o(issued),
      .match_o(match_q),
      .lookup_o(lookup_q)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {match_grant_q, grant_q} <= '0;
    end else begin
      if (grant_valid_i) match_grant_q <= grant_i;
      if (match_q.job == JobGrant) grant_q <= match_grant_q;
    end
  end

  // ---- Match

  op_e match_op, op_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) op_q <= OpLoad;
    else if (!hold && match_q.job inside {JobAccess, JobGrant}) op_q <= match_op;
  end

  // ---- Lookup

  entry_t ways[Ways], next_ways[Ways];
  line_t stored[Ways], next_buffers[Buffers];
  logic [Ways-1:0] same_tag, recent, reserved, retag, touch;
  logic [Slots-1:0] missing;
  logic write_tags, pending, advanced, buffer_free, buffer_freed, unreserved;
  access_t access;
  queue_status_t queue_status;

  txc_l1_queue #(
      .Cfg  (Cfg),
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
      .match_valid_i  (match_q.job == JobAccess),
      .match_slot_i   (match_q.slot),
      .match_op_o     (match_op),
      .lookup_valid_i (lookup_q.job == JobAccess || (lookup_q.job == JobGrant && granted.awaited)),
      .lookup_slot_i  (lookup_q.slot),
      .lookup_access_o(access),
      .queue_status_o (queue_status),
      .action_i       (decision.action),
      .bounces_i      (lookup_q.job == JobGrant && grant_q.token_info.bounced),
      .freed_i        (buffer_freed || lookup_q.job == JobGrant),
      .abort_i        (broadcast_i.abort_all || thread_i.aborted)
  );

  txc_tags #(
      .Cfg (Cfg),
      .Sets(Cfg.l1_sets),
      .Ways(Ways)
  ) u_tags (
      .clk_i,
      .rst_ni,
      .bank_i      ('0),
      .broadcast_i,
      .flash_i     (flash),
      .busy_o      (walking_o),
      .hold_i      (hold),
      .read_i      (issued.job != JobNone),
      .read_addr_i (issued.addr),
      .match_addr_i(match_q.addr),
      .addr_i      (lookup_q.addr),
      .ways_o      (ways),
      .stored_o    (stored),
      .same_tag_o  (same_tag),
      .recent_o    (recent),
      .write_i     (write_tags),
      .ways_i      (next_ways),
      .retag_i     (retag),
      .touch_i     (touch)
  );

  txc_l1_lookup #(
      .Cfg(Cfg)
  ) u_lookup (
      .job_i         (lookup_q.job),
      .addr_i        (lookup_q.addr),
      .payload_i     (lookup_q.payload),
      .again_i       (lookup_q.again),
      .primed_i      (lookup_q.primed),
      .op_i          (op_q),
      .queue_status_i(queue_status),
      .probe_i,
      .probe_tx_info_i,
      .probe_own_i,
      .grant_i       (grant_q),
      .granted_i     (granted),
      .tx_i          (tx),
      .ways_i        (ways),
      .stored_i      (stored),
      .same_tag_i    (same_tag),
      .recent_i      (recent),
      .reserved_i    (reserved),
      .buffers_i     (buffers),
      .buffer_free_i (buffer_free),
      .mshr_free_i   (mshr_free),
      .pending_i     (pending && Traits.buffers_writes),
      .frozen_i      (walking_o || broadcast_i.abort_all),
      .lcvid_i       (broadcast_i.lcvid),
      .decision_o    (decision),
      .result_o      (result),
      .write_tags_o  (write_tags),
      .ways_o        (next_ways),
      .retag_o       (retag),
      .touch_o       (touch),
      .buffers_o     (next_buffers)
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
      .guard_i,
      .probe_valid_i,
      .probe_addr_i(probe_i.addr),
      .holds_probe_o(reservation_holds_probe),
      .matches_lr_i(match_q.job == JobAccess && match_op == OpLr),
      .job_i(lookup_q.job),
      .addr_i(lookup_q.addr),
      .op_i(op_q),
      .hart_i(access.req.hart),
      .performs_i(decision.action == Perform),
      .unreserved_o(unreserved)
  );

  // ---- Data

  line_data_t line_data, patched_data, seen_data, written_data;
  word_t loaded, stored_word;
  core_req_t data_req;

  assign seen_data = Traits.validates_values ? patched_data : line_data;

  txc_l1_data #(
      .Cfg(Cfg)
  ) u_data (
      .clk_i,
      .addr_i      (lookup_q.addr),
      .decision_i  (decision),
      .req_i       (data_req),
      .unreserved_i(unreserved),
      .overlay_i   (data_control.overlay),
      .fill_i      (data_job == JobGrant),
      .fill_data_i (grant_data_i),
      .line_o      (line_data),
      .line_i      (seen_data),
      .refreshed_i (data_control.refreshed),
      .loaded_o    (loaded),
      .stored_o    (stored_word),
      .written_o   (written_data)
  );

  txc_l1_response #(
      .Cfg(Cfg)
  ) u_response (
      .job_i(lookup_q.job),
      .access_i(access),
      .decision_i(decision),
      .has_forwarded_i(queue_status.has_forwarded),
      .job_o(data_job),
      .req_o(data_req),
      .aborted_i(thread_i.aborted),
      .unreserved_i(unreserved),
      .token_i(data_control.token),
      .loaded_i(loaded),
      .line_i(line_data),
      .buffer_data_i(buffer_data),
      .*
  );

  assign probe_ready_o = data_job == JobProbe;
  assign idle_o = empty_o && buffers_empty && !fetching && !issue_control.refetch_due &&
      !issue_control.updates && !walking_o && match_q.job == JobNone &&
      lookup_q.job == JobNone && data_job == JobNone;

  // ---- Misses and writebacks

  logic [Mshrs-1:0] mshr_sent, mshr_allocated;
  mshr_index_t offered;
  logic [Buffers-1:0] buffer_sent, buffer_answered;
  mshr_t new_mshr;
  logic  discards;

  // No abort could bring discarded data back, so in a transaction an invalidate works as a flush.
  assign discards = MayDiscard && op_q == OpInvalidate && lookup_q.job == JobAccess &&
      lookup_q.payload == '0;
  assign buffer_answered = Buffers'(put_answered) << grant_i.source;
  assign new_mshr = '{
          valid: 1'b1,
          sent: 1'b0,
          awaited: decision.action == Miss,
          kind: decision.kind,
          discards: discards,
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
      .abort_i    (thread_i.aborted),
      .abort_all_i(broadcast_i.abort_all)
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
      .paused_i      (issue_control.pauses_misses),
      .exchanged_i   (request_control.tokens),
      .mshr_o        (offered),
      .buffers_i     (buffers),
      .buffer_data_i (buffer_data),
      .buffer_wants_i(buffer_wants),
      .buffer_sent_o (buffer_sent),
      .*
  );

  // ---- The protocol's socket

  issue_state_t issue_state;
  lookup_job_t lookup_job;
  request_state_t request_state;
  tx_status_t tx_status;

  assign issue_state = '{
          has_room: access_ready_o,
          empty: empty_o,
          advanced: advanced,
          fetching: fetching
      };
  assign lookup_job = '{
          job: lookup_q.job,
          addr: lookup_q.addr,
          payload: lookup_q.payload,
          access : access,
          again: lookup_q.again,
          filled: lookup_q.job == JobAccess && lookup_q.filled,
          bounced: queue_status.bounced,
          requester: probe_tx_info_i,
          grant: grant_q,
          granted: granted
      };
  assign request_state = '{
          allocated: $bits(request_state.allocated)'(mshr_allocated),
          offered: source_t'(offered),
          mshr: mshrs[offered]
      };

  txc_l1_transaction #(
      .Cfg(Cfg)
  ) u_transaction (
      .tx_status_o(tx_status),
      .issue_i(issue_state),
      .issue_o(issue_control),
      .lookup_i(lookup_job),
      .tx_o(tx),
      .flash_o(flash),
      .decision_i(decision),
      .result_i(result),
      .data_o(data_control),
      .line_i(line_data),
      .line_o(patched_data),
      .fill_i(grant_data_i),
      .stored_i(stored_word),
      .written_i(written_data),
      .request_i(request_state),
      .request_o(request_control),
      .*
  );

  assign request_tx_info_o = request_control.tx_info;

  always_comb begin
    tx_status_o = tx_status;
    tx_status_o.probed = lookup_q.job == JobProbe;
    tx_status_o.written_back = buffers_empty;
  end

`ifndef SYNTHESIS
  entry_t replaced;
  logic   upgrade;

  assign replaced = ways[way_index_t'(granted.way)];
  assign upgrade  = Traits.thread_transactions && replaced.addr == granted.addr;

  always_ff @(posedge clk_i) begin
    if (lookup_q.job == JobGrant && grant_q.kind == GrantFill) begin
      fill_destroys_nothing : assert (upgrade || !txc_policy_pkg::needs_put(Cfg, replaced.line));
    end
  end
`endif

endmodule
