// The ordering point. It takes one request a cycle, for any line that no tracker has locked, and its
// trackers then share the probe channel, the L2, the AXI port and the grant channel.
//
// No tracker ever waits for a new request to be taken, so a full home always empties.
module txc_home
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,
    input stall_t    stall_i,

    // L1s
    input  logic       [Cores-1:0] request_valid_i,
    output logic       [Cores-1:0] request_ready_o,
    input  request_t               requests_i     [Cores],
    input  line_data_t             request_data_i [Cores],
    input  bid_t                   request_bids_i [Cores],

    output logic       [Cores-1:0] probe_valid_o,
    input  logic       [Cores-1:0] probe_ready_i,
    output probe_t                 probe_o,
    output bid_t                   probe_bid_o,
    output logic       [Cores-1:0] probe_own_o,
    input  reply_t                 replies_i    [Cores],
    input  line_data_t             reply_data_i [Cores],

    output logic       [Cores-1:0] grant_valid_o,
    input  logic       [Cores-1:0] grant_ready_i,
    output grant_t                 grant_o,
    output line_data_t             grant_data_o,

    // The protocol's ordering unit
    input  broadcast_t broadcast_i,
    input  logic       close_i,      // take no request
    input  logic       defer_i,      // start no decision
    output logic       deciding_o,   // a decision that depends on the broadcast is under way
    output abort_t     fault_o,
    output logic       walking_o,
    output logic       idle_o,

    // Memory
    output axi_out_t                           axi_o,
    input  axi_in_t                            axi_i,
    output logic     [  Cfg.axi_data_bits-1:0] axi_wdata_o,
    output logic     [Cfg.axi_data_bits/8-1:0] axi_wstrb_o,
    input  logic     [  Cfg.axi_data_bits-1:0] axi_rdata_i,
    output tokens_t                            axi_wuser_o,
    input  tokens_t                            axi_ruser_i,
    output logic                               write_error_o,
    output addr_t                              write_error_addr_o,
    output logic                               read_error_o,
    output addr_t                              read_error_addr_o
);

  localparam int Trackers = Cfg.trackers;

  localparam logic HasRegion = Cfg.protocol == Hmtx;
  localparam logic HasTable = txc_policy_pkg::has_token_table(Cfg);

  // The trackers; and then the overflow region, or the token table's client for each tracker.
  localparam int LineClients = Trackers + int'(HasRegion);
  localparam int AxiClients = HasTable ? 2 * Trackers : LineClients;

  typedef logic [Trackers-1:0] trackers_t;

  tracker_t trackers[Trackers];
  line_data_t tracker_data[Trackers];
  bid_t bids[Trackers];
  trackers_t idle, starved, resolving, replacing;
  logic probing, choosing_victim;
  logic l2_walking, region_walking, region_deciding;
  abort_t l2_fault, region_fault;

  assign idle_o = &idle && !region_walking;
  assign walking_o = l2_walking || region_walking;
  assign fault_o = region_fault.valid ? region_fault : l2_fault;
  assign deciding_o = probing || |resolving || choosing_victim || region_deciding;

  // ---- Requests

  logic [Cores-1:0] unlocked;
  logic [index_bits(Cores)-1:0] requester, requester_q;
  logic requested, taking;
  trackers_t next_free, started;

  always_comb begin
    unlocked = '1;
    for (int c = 0; c < Cores; c++) begin
      if (request_valid_i[c]) begin
        for (int t = 0; t < Trackers; t++) unlocked[c] &= !locks(trackers[t], requests_i[c].addr);
      end
    end
  end

  txc_arbiter #(
      .Clients(Cores)
  ) u_requests (
      .clk_i,
      .rst_ni,
      .want_i (request_valid_i),
      .able_i (unlocked),
      .valid_o(requested),
      .pick_o (requester),
      .take_i (taking)
  );

  // A new lock could fall on the victim being chosen, or keep a starved tracker from ever finding one.
  assign taking = requested && |idle && !choosing_victim && starved == '0 && !close_i &&
      !region_walking && !stall_i.request;
  assign request_ready_o = Cores'(taking) << requester;
  assign next_free = idle & -idle;
  assign started = taking ? next_free : '0;

  always_ff @(posedge clk_i) requester_q <= requester;

  // ---- Probes, the L2 and memory

  trackers_t want_probe, serving, supplied, probe_done, want_l2, l2_done;
  logic [AxiClients-1:0] want_read, read_sent, beat_valid, want_write, write_sent, write_confirmed;
  axi_addrs_t axi_addrs[AxiClients];
  line_data_t axi_data[AxiClients];
  line_addr_t l2_addr;
  logic maybe_parked;
  line_data_t supplied_data, l2_data;
  reply_t reply;
  core_mask_t kept;
  l2_result_t l2_result;

  txc_prober #(
      .Cfg(Cfg)
  ) u_prober (
      .busy_o         (probing),
      .serving_o      (serving),
      .trackers_i     (trackers),
      .bids_i         (bids),
      .want_i         (want_probe),
      .supplied_o     (supplied),
      .supplied_data_o(supplied_data),
      .done_o         (probe_done),
      .reply_o        (reply),
      .kept_o         (kept),
      .*
  );

  txc_l2 #(
      .Cfg(Cfg)
  ) u_l2 (
      .stall_i       (stall_i.l2),
      .walking_o     (l2_walking),
      .replacing_o   (choosing_victim),
      .fault_o       (l2_fault),
      .may_park_i    (HasRegion && settings_i.overflow),
      .addr_o        (l2_addr),
      .maybe_parked_i(maybe_parked),
      .trackers_i    (trackers),
      .tracker_data_i(tracker_data),
      .want_i        (defer_i ? want_l2 & ~replacing : want_l2),
      .done_o        (l2_done),
      .result_o      (l2_result),
      .data_o        (l2_data),
      .*
  );

  txc_axi_port #(
      .Cfg(Cfg),
      .Clients(AxiClients),
      .LineClients(LineClients),
      .NarrowBytes(txc_policy_pkg::entry_bytes(Cfg.protocol))
  ) u_axi (
      .addrs_i(axi_addrs),
      .data_i (axi_data),

      .want_read_i      (want_read),
      .read_sent_o      (read_sent),
      .beat_valid_o     (beat_valid),
      .want_write_i     (want_write),
      .write_sent_o     (write_sent),
      .write_confirmed_o(write_confirmed),
      .stall_read_i     (stall_i.axi_read),
      .stall_write_i    (stall_i.axi_write),
      .*
  );

  // ---- The overflow region

  trackers_t want_region, region_done;
  l2_result_t region_result;
  line_data_t region_data;

  if (HasRegion) begin : g_region
    txc_hmtx_overflow #(
        .Cfg(Cfg)
    ) u_overflow (
        .clk_i,
        .rst_ni,
        .settings_i,
        .broadcast_i,
        .trackers_idle_i(&idle),
        .walking_o      (region_walking),
        .deciding_o     (region_deciding),
        .fault_o        (region_fault),

        .l2_addr_i     (l2_addr),
        .maybe_parked_o(maybe_parked),
        .trackers_i    (trackers),
        .tracker_data_i(tracker_data),
        .want_i        (want_region),
        .done_o        (region_done),
        .result_o      (region_result),
        .data_o        (region_data),
        .addrs_o       (axi_addrs[Trackers]),
        .write_data_o  (axi_data[Trackers]),
        .want_read_o   (want_read[Trackers]),
        .want_write_o  (want_write[Trackers]),
        .sent_i        (read_sent[Trackers] || write_sent[Trackers]),
        .beat_valid_i  (beat_valid[Trackers]),
        .beat_i        (axi_rdata_i),
        .beat_last_i   (axi_i.rlast),
        .beat_error_i  (axi_i.rerror),
        .confirmed_i   (write_confirmed[Trackers]),
        .read_error_o,
        .read_error_addr_o
    );
  end else begin : g_no_region
    logic unused;
    assign unused = ^{l2_addr, want_region};
    assign {region_walking, region_deciding, region_fault, maybe_parked} = '0;
    assign {region_done, region_result, region_data} = '0;
    assign {read_error_o, read_error_addr_o} = '0;
  end

  // ---- Tokens

  request_t  taken;
  evidence_t evidence[Trackers];

  if (txc_policy_pkg::has_tokens(Cfg.protocol)) begin : g_tokens
    txc_token_home #(
        .Cfg(Cfg)
    ) u_tokens (
        .started_i (started),
        .request_i (requests_i[requester]),
        .request_o (taken),
        .trackers_i(trackers),
        .serving_i (serving),
        .evidence_o(evidence),
        .*
    );
  end else begin : g_no_tokens
    logic unused;
    assign unused = ^serving;
    assign taken = requests_i[requester];
    assign evidence = '{default: '0};
  end

  token_transfer_t token_transfers[Trackers];

  if (HasTable) begin : g_table
    axi_addrs_t addrs[Trackers];
    line_data_t data[Trackers];
    logic unused;

    txc_token_table #(
        .Cfg(Cfg)
    ) u_table (
        .clk_i,
        .rst_ni,
        .trackers_i(trackers),
        .transfers_o(token_transfers),
        .addrs_o(addrs),
        .data_o(data),
        .want_read_o(want_read[Trackers+:Trackers]),
        .read_sent_i(read_sent[Trackers+:Trackers]),
        .beat_valid_i(beat_valid[Trackers+:Trackers]),
        .beat_i(axi_rdata_i),
        .beat_error_i(axi_i.rerror),
        .want_write_o(want_write[Trackers+:Trackers]),
        .write_sent_i(write_sent[Trackers+:Trackers]),
        .write_confirmed_i(write_confirmed[Trackers+:Trackers])
    );

    for (genvar t = 0; t < Trackers; t++) begin : g_client
      assign axi_addrs[Trackers+t] = addrs[t];
      assign axi_data[Trackers+t]  = data[t];
    end

    assign axi_wuser_o = NoTokens;
    assign unused = ^axi_ruser_i;
  end else begin : g_user_bits
    localparam logic Tokens = txc_policy_pkg::has_tokens(Cfg.protocol);

    for (genvar t = 0; t < Trackers; t++) begin : g_tracker
      assign token_transfers[t] = '{
              arrived: Tokens && beat_valid[t],
              tokens: axi_ruser_i,
              known: 1'b1,
              default: '0
          };
    end

    assign axi_wuser_o = Tokens ? trackers[axi_o.awid[index_bits(Trackers)-1:0]].tokens : NoTokens;
  end

  // ---- Grants

  trackers_t want_grant, granted;
  logic [index_bits(Trackers)-1:0] granter, granter_q;
  logic granting;
  tracker_t answer;

  txc_arbiter #(
      .Clients(Trackers)
  ) u_grants (
      .clk_i,
      .rst_ni,
      .want_i (want_grant),
      .able_i ('1),
      .valid_o(granting),
      .pick_o (granter),
      .take_i (|grant_ready_i)
  );

  assign answer = trackers[granter];
  assign grant_valid_o = Cores'(granting) << answer.core;
  assign grant_o = '{
          kind: answer.outcome,
          put: answer.request.kind == Put,
          source: answer.request.source,
          line: answer.given,
          evidence: evidence[granter]
      };
  assign granted = Trackers'(|grant_ready_i) << granter;

  // An L1 takes the data two cycles later, so this wide choice need not hang on the arbiter.
  assign grant_data_o = tracker_data[granter_q];
  always_ff @(posedge clk_i) granter_q <= granter;

  // ---- Trackers

  for (genvar t = 0; t < Trackers; t++) begin : g_tracker
    assign idle[t] = trackers[t].step == Idle;
    assign starved[t] = trackers[t].starved;
    assign resolving[t] = trackers[t].step == Resolve;
    assign replacing[t] = trackers[t].step == Replace;
    assign axi_addrs[t] = '{
            read: start_of(trackers[t].request.addr),
            write: start_of(trackers[t].victim)
        };
    assign axi_data[t] = tracker_data[t];

    // Home does not read a bid. It only passes it on with the probe.
    if (txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_bid
      bid_t bid_q;
      assign bids[t] = bid_q;
      always_ff @(posedge clk_i) if (next_free[t]) bid_q <= request_bids_i[requester];
    end else begin : g_no_bid
      assign bids[t] = request_bids_i[0];
    end

    txc_tracker #(
        .Cfg(Cfg)
    ) u_tracker (
        .clk_i,
        .rst_ni,
        .settings_i,
        .lcvid_i          (broadcast_i.lcvid),
        .tracker_o        (trackers[t]),
        .data_o           (tracker_data[t]),
        .next_i           (next_free[t]),
        .start_i          (started[t]),
        .core_i           (core_id_t'(requester)),
        .request_i        (taken),
        .request_data_i   (request_data_i[requester_q]),
        .want_probe_o     (want_probe[t]),
        .supplied_i       (supplied[t]),
        .supplied_data_i  (supplied_data),
        .probe_done_i     (probe_done[t]),
        .reply_i          (reply),
        .kept_i           (kept),
        .want_l2_o        (want_l2[t]),
        .l2_done_i        (l2_done[t]),
        .l2_result_i      (l2_result),
        .l2_data_i        (l2_data),
        .want_region_o    (want_region[t]),
        .region_done_i    (region_done[t]),
        .region_result_i  (region_result),
        .region_data_i    (region_data),
        .want_read_o      (want_read[t]),
        .read_sent_i      (read_sent[t]),
        .beat_valid_i     (beat_valid[t]),
        .beat_i           (axi_rdata_i),
        .beat_last_i      (axi_i.rlast),
        .beat_error_i     (axi_i.rerror),
        .want_write_o     (want_write[t]),
        .write_sent_i     (write_sent[t]),
        .write_confirmed_i(write_confirmed[t]),
        .tokens_i         (token_transfers[t]),
        .want_grant_o     (want_grant[t]),
        .granted_i        (granted[t])
    );
  end

endmodule
