// The L1's side of a single-thread transaction: the protocol's parts, and how they meet the
// pipeline. A protocol that has no such transactions builds none of it.
module txc_l1_transaction
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Mshrs = Cfg.l1_mshrs
) (
    input logic clk_i,
    input logic rst_ni,

    input  settings_t    settings_i,
    input  thread_t      thread_i,
    output progress_t    progress_o,
    output seer_query_t  seer_query_o,
    input  seer_answer_t seer_answer_i,
    input  logic         written_back_i,
    output flash_t       flash_o,

    // Issue stage
    input  logic       room_i,           // in the queue of accesses
    input  logic       empty_i,
    input  logic       advanced_i,
    output logic       own_valid_o,
    output access_t    own_access_o,
    output logic       owing_o,
    output logic       refetch_valid_o,
    output line_addr_t refetch_set_o,
    output logic       holds_probe_o,

    // Lookup stage
    input  job_e       job_i,
    input  line_addr_t addr_i,
    input  access_t    access_i,
    input  payload_t   payload_i,
    input  logic       filled_i,
    input  logic       bounced_i,
    input  bid_t       probe_bid_i,
    input  grant_t     grant_i,
    input  mshr_t      granted_i,
    output tx_t        tx_o,
    input  decision_t  decision_i,
    input  finding_t   finding_i,

    // Data stage
    output overlay_t   overlay_o,
    input  line_data_t line_i,
    output line_data_t line_o,
    input  line_data_t grant_data_i,
    input  word_t      stored_i,
    input  line_data_t written_i,
    output remark_t    remark_o,

    // Requests
    input  mshr_t                           mshrs_i      [Mshrs],
    input  logic    [            Mshrs-1:0] allocated_i,
    input  logic                            fetching_i,
    input  logic    [index_bits(Mshrs)-1:0] offered_i,
    output bid_t                            request_bid_o,
    output tokens_t                         exchanged_o,
    output logic                            paused_o
);

  localparam int Granule = txc_policy_pkg::granule(Cfg);
  localparam int CountBits = $clog2(Cfg.write_buffer + 1);

  if (txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_best_effort
    core_req_t   req;
    word_index_t index;
    bytes_t used, buffered, needed, stores;
    marks_t granules;
    word_t  word;
    logic outside, speculative, full, steady, changed, denied, resting, leads, held_q;
    logic [CountBits-1:0] count, cursor;
    addr_t cursor_addr;
    overlay_t forwarded_q, forwarded;
    bidder_e by;
    stamp_t  stamp;
    sets_t   sets;
    update_t update;


    // ---- Accesses and the write buffer

    assign req = access_i.req;
    assign index = word_in_line(req.addr);
    assign outside = thread_i.phase == PhaseOutside;
    assign speculative = job_i == JobAccess && access_i.payload == RoleSpeculative;

    assign used = speculative ? bytes_of(req) : '0;
    assign needed = req.op inside {OpStore, OpEarlyRelease} ? '0 : used & ~buffered;
    assign stores = is_write(req.op) ? used : '0;

    assign tx_o = '{
            phase: thread_i.phase,
            stamp: thread_i.stamp,
            denied: denied,
            needed: marks_of(index, needed, Granule),
            buffered: granules,
            overflows: stores != '0 && full,
            dptm: settings_i.dptm,
            token: '0
        };

    txc_write_buffer #(
        .Entries(Cfg.write_buffer),
        .Granule(Granule)
    ) u_buffer (
        .clk_i,
        .clear_i       (outside),
        .search_i      (job_i != JobNone && !outside),
        .addr_i        ({addr_i, index, 3'b0}),
        .bytes_o       (buffered),
        .granules_o    (granules),
        .full_o        (full),
        .store_i       (decision_i.action == Perform ? stores : '0),
        .word_o        (word),
        .word_i        (stored_i),
        .count_o       (count),
        .cursor_i      (cursor),
        .cursor_addr_o (cursor_addr),
        .cursor_leads_o(leads)
    );

    always_ff @(posedge clk_i) begin
      forwarded_q <= '{
          aside: speculative,
          alone: access_i.silent,
          index: index,
          bytes: buffered,
          data: '0
      };
    end

    always_comb begin
      forwarded = forwarded_q;
      forwarded.data = word;
    end

    // DPTM gives up a line that it has read, and finds out later whether that is a conflict.
    txc_besteffort_pkg::marked_t probed;
    logic was_read, invalidated;

    assign probed = finding_i.line;
    assign was_read = is_valid(probed) && probed.read != '0;
    assign invalidated = was_read && !decision_i.held && !decision_i.reply.kept;

    // ---- Commit

    txc_besteffort_commit #(
        .CountBits(CountBits),
        .Claims   (Cfg.protocol == Dptm)
    ) u_commit (
        .clk_i,
        .phase_i  (thread_i.phase),
        .count_i  (count),
        .cursor_o (cursor),
        .addr_i   (cursor_addr),
        .leads_i(leads),
        .room_i   (room_i && !refetch_valid_o),  // stale lines are asked for first
        .empty_i,
        .valid_o  (own_valid_o),
        .access_o (own_access_o),
        .steady_i (steady && job_i != JobProbe),
        .secured_o(progress_o.secured),
        .drained_o(progress_o.drained)
    );

    assign progress_o.fault = changed ? Conflict : decision_i.fault;
    assign progress_o.loses_line = job_i == JobProbe && (decision_i.fault.valid || invalidated);
    assign flash_o = '{clears: harts_t'(outside), switches: 1'b0};
    assign holds_probe_o = held_q && !outside;

    always_ff @(posedge clk_i) held_q <= holds_probe_o || decision_i.held;

    // ---- Requests

    txc_besteffort_bidder u_bidder (
        .clk_i,
        .rst_ni,
        .thread_i,
        .advanced_i,
        .offered_i    (mshrs_i[offered_i]),
        .by_o         (by),
        .stamp_o      (stamp),
        .grant_valid_i(job_i == JobGrant),
        .grant_i      (grant_i.kind),
        .granted_i,
        .retry_delay_i(settings_i.retry_delay),
        .denied_o     (denied),
        .resting_o    (resting),
        .paused_o
    );

    assign request_bid_o   = '{by: by, stamp: stamp, sets: sets, update: update};
    assign refetch_valid_o = owing_o && !resting && !outside;

    // ---- Decoupling and prediction

    if (Cfg.protocol == Dptm) begin : g_dptm
      txc_dptm_l1 #(
          .Cfg(Cfg)
      ) u_dptm (
          .dptm_i     (settings_i.dptm),
          .clear_i    (outside),
          .tx_i       (tx_o),
          .buffered_i (buffered),
          .forwarded_i(forwarded),
          .steady_o   (steady),
          .changed_o  (changed),
          .sets_o     (sets),
          .update_o   (update),
          .*
      );
    end else begin : g_baseline
      logic unused, unused_data;
      assign unused = ^{probe_bid_i, allocated_i, fetching_i};
      assign unused_data = ^{seer_answer_i, grant_data_i, written_i};
      assign {owing_o, refetch_set_o, changed} = '0;
      assign {sets, update} = '0;
      assign seer_query_o = '0;
      assign steady = 1'b1;
      assign overlay_o = forwarded;
      assign line_o = line_i;
    end
  end else begin : g_unbuffered
    logic unused_issue, unused_lookup, unused_data, unused_requests;
    assign unused_issue = ^{clk_i, rst_ni, settings_i, thread_i, room_i, empty_i, advanced_i};
    assign unused_lookup = ^{job_i, addr_i, access_i, probe_bid_i, decision_i, finding_i};
    assign unused_data = ^{seer_answer_i, grant_data_i, stored_i, written_i};
    assign unused_requests = ^{grant_i, granted_i, mshrs_i[0], allocated_i, fetching_i, offered_i};

    assign {own_valid_o, owing_o, refetch_valid_o, holds_probe_o, paused_o} = '0;

    assign {progress_o.fault, progress_o.secured, progress_o.drained, progress_o.loses_line} = '0;
    assign seer_query_o = '0;
    assign own_access_o = '0;
    assign refetch_set_o = '0;

    assign overlay_o = '0;
    assign request_bid_o = '0;
    assign line_o = line_i;
  end

  if (txc_policy_pkg::has_tokens(Cfg.protocol)) begin : g_tokens
    token_view_t view;

    txc_token_l1 #(
        .Protocol(Cfg.protocol)
    ) u_tokens (
        .thread_i(thread_i.token),
        .moved_o(progress_o.moved),
        .spilled_o(progress_o.spilled),
        .errand_i(payload_i),
        .operand_i(access_i.req.data),
        .view_o(view),
        .reports_o(remark_o.reports),
        .report_o(remark_o.report),
        .took_token_o(remark_o.took_token),
        .*
    );

    assign tx_o = tx_t'(view);
    assign flash_o = '{clears: thread_i.token.commits, switches: thread_i.token.switches};
  end else begin : g_no_tokens
    logic unused;
    assign unused = ^{payload_i, filled_i, bounced_i};
    assign {progress_o.moved, progress_o.spilled, remark_o, exchanged_o} = '0;

    if (!txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_none
      assign tx_o = '0;
      assign flash_o = '0;
    end
  end

  assign progress_o.probed = job_i == JobProbe;
  assign progress_o.written_back = written_back_i;

endmodule
