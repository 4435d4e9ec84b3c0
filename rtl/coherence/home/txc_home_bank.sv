// One bank of home: the directory controller of its lines, and the point at which their requests
// are ordered. It takes one request a cycle, for any line that no tracker has locked. A tracker
// serves one request; the trackers share the probe channel, the L2, the AXI port and the grant
// channel.
//
// No tracker ever waits for a new request to be taken, so a full bank always empties.
module txc_home_bank
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,  // the parameters of txc_top
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input bank_t bank_i,  // this bank's number, a constant
    input settings_t settings_i,  // the run-time settings
    input stall_t    stall_i,  // testbench stalls; zero in a real system

    // L1s
    input logic [Cores-1:0] request_valid_i,  // each L1 offers a request
    output logic [Cores-1:0] request_ready_o,  // home takes it; at most one bit is set
    input request_t requests_i[Cores],  // each L1's request
    input line_data_t request_data_i[Cores],  // a Put's data, a cycle after it is taken
    input tx_info_t request_tx_infos_i[Cores],  // the transaction behind each request

    output logic [Cores-1:0] probe_valid_o,  // the L1s that have yet to reply to the probe
    input logic [Cores-1:0] probe_ready_i,  // the L1s that reply in this cycle
    output probe_t probe_o,  // the probe, which is the same for all L1s
    output tx_info_t probe_tx_info_o,  // the transaction that the probe is made for
    input probe_reply_t replies_i[Cores],  // each L1's reply
    input line_data_t reply_data_i[Cores],  // the line's data, if the reply supplies it

    output logic       [Cores-1:0] grant_valid_o,  // the L1 that the grant is for
    input  logic       [Cores-1:0] grant_ready_i,  // that L1 takes the grant
    output grant_t                 grant_o,        // home's response to a request
    output line_data_t             grant_data_o,   // a fill's data, `FillDelay` cycles later

    // The thread units
    input broadcast_t broadcast_i,  // commits and aborts of versions
    input home_control_t control_i,  // holds home back before a broadcast
    output home_status_t status_o,  // whether it is safe to broadcast
    output abort_t fault_o,  // home has found that all transactions must abort

    // Memory
    output axi_out_t axi_o,  // the AXI addresses and handshakes that home drives
    input axi_in_t axi_i,  // the AXI handshakes and responses that memory drives
    output logic [Cfg.axi_data_bits-1:0] axi_wdata_o,  // a beat of write data
    output logic [Cfg.axi_data_bits/8-1:0] axi_wstrb_o,  // its byte strobes
    input logic [Cfg.axi_data_bits-1:0] axi_rdata_i,  // a beat of read data
    output tokens_t axi_wuser_o,  // the written line's tokens, if there is no token table
    input tokens_t axi_ruser_i,  // the fetched line's tokens, if there is no token table
    output logic write_error_o,  // memory has failed a write; stays set until reset
    output addr_t write_error_addr_o,  // the address of the first such write
    output logic read_error_o,  // the overflow region cannot be read; stays set until reset
    output addr_t read_error_addr_o  // the address of the first such read
);

  localparam int Trackers = Cfg.trackers;

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  // The AXI port's clients are the trackers, and then the protocol's own.
  localparam int ClientBytes = txc_policy_pkg::client_bytes(Cfg);
  localparam int AxiClients = Trackers + txc_policy_pkg::memory_clients(Cfg);

  typedef logic [Trackers-1:0] trackers_t;

  tracker_t trackers[Trackers];
  line_data_t tracker_data[Trackers];
  tx_info_t tx_infos[Trackers];
  trackers_t idle, starved, resolving, replacing;
  logic probing, l2_replacing, choosing_victim;
  logic l2_walking;
  region_status_t region;
  abort_t l2_fault, region_fault;

  assign status_o = '{
          deciding: probing || |resolving || l2_replacing || region.deciding,
          idle: &idle && !region.walking,
          walking: l2_walking || region.walking
      };
  assign fault_o = region_fault.valid ? region_fault : l2_fault;
  assign {read_error_o, read_error_addr_o} = {region.read_error, region.read_error_addr};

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

  // A new request could lock the victim that is being chosen, or lock so many lines that a starved
  // tracker never finds a victim.
  assign taking = requested && |idle && !choosing_victim && starved == '0 && !control_i.close &&
      !region.walking && !stall_i.request;
  assign request_ready_o = Cores'(taking) << requester;
  assign next_free = idle & -idle;
  assign started = taking ? next_free : '0;

  always_ff @(posedge clk_i) requester_q <= requester;

  // ---- Probes, the L2 and memory

  trackers_t want_probe, supplied, probe_done, want_l2, l2_done;
  logic [AxiClients-1:0] want_read, read_sent, beat_valid, want_write, write_sent, write_confirmed;
  axi_addrs_t axi_addrs[AxiClients];
  line_data_t axi_data[AxiClients];
  line_addr_t l2_addr;
  logic maybe_parked;
  line_data_t supplied_data, l2_data;
  probe_reply_t reply;
  core_mask_t kept;
  probe_round_t round;
  tokens_t fused;
  l2_result_t l2_result;

  txc_prober #(
      .Cfg(Cfg)
  ) u_prober (
      .busy_o         (probing),
      .defer_i        (control_i.defer),
      .round_o        (round),
      .fused_i        (fused),
      .trackers_i     (trackers),
      .tx_infos_i     (tx_infos),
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
      .replacing_o   (l2_replacing),
      .choosing_o    (choosing_victim),
      .fault_o       (l2_fault),
      .may_park_i    (region.enabled),
      .addr_o        (l2_addr),
      .maybe_parked_i(maybe_parked),
      .trackers_i    (trackers),
      .tracker_data_i(tracker_data),
      .want_i        (control_i.defer ? want_l2 & ~replacing : want_l2),
      .done_o        (l2_done),
      .result_o      (l2_result),
      .data_o        (l2_data),
      .*
  );

  txc_axi_port #(
      .Cfg(Cfg),
      .Clients(AxiClients),
      .LineClients(ClientBytes < LineBits / 8 ? Trackers : AxiClients),
      .NarrowBytes(ClientBytes < LineBits / 8 ? ClientBytes : 1)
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

  // ---- The protocol's socket

  admit_t admit;
  request_t taken;
  payload_t payload;
  token_info_t token_info[Trackers];
  trackers_t want_region;
  region_result_t region_result;
  line_data_t region_data, client_data[Trackers];
  axi_request_t client_requests[Trackers];
  axi_status_t  client_status  [Trackers];
  token_transfer_t table_transfers[Trackers], token_transfers[Trackers];

  assign admit = '{started: trackers_mask_t'(started), request: requests_i[requester]};

  always_comb begin
    taken = requests_i[requester];
    if (Traits.has_tokens) taken.payload = payload;
  end

  txc_home_policy #(
      .Cfg(Cfg)
  ) u_policy (
      .trackers_i(trackers),
      .tracker_data_i(tracker_data),
      .admit_i(admit),
      .payload_o(payload),
      .round_i(round),
      .fused_o(fused),
      .token_info_o(token_info),
      .l2_addr_i(l2_addr),
      .maybe_parked_o(maybe_parked),
      .want_region_i(want_region),
      .region_o(region_result),
      .region_data_o(region_data),
      .status_o(region),
      .fault_o(region_fault),
      .memory_o(client_requests),
      .memory_data_o(client_data),
      .memory_i(client_status),
      .beat_i(axi_rdata_i),
      .transfers_o(table_transfers),
      .*
  );

  for (genvar t = 0; t < Trackers; t++) begin : g_client
    localparam int Client = Trackers + t;

    if (Client < AxiClients) begin : g_used
      assign {want_read[Client], want_write[Client], axi_addrs[Client]} = client_requests[t];
      assign axi_data[Client] = client_data[t];
      assign client_status[t] = '{
              read_sent: read_sent[Client],
              beat_valid: beat_valid[Client],
              beat_last: axi_i.rlast,
              beat_error: axi_i.rerror,
              write_sent: write_sent[Client],
              write_confirmed: write_confirmed[Client]
          };
    end else begin : g_unused
      logic unused;
      assign unused = ^{client_requests[t], client_data[t]};
      assign client_status[t] = '0;
    end
  end

  // Without a token table, a line's tokens travel with it in AXI's user bits.
  localparam logic HasTable = txc_policy_pkg::has_token_table(Cfg);
  localparam logic UserTokens = Traits.has_tokens && !HasTable;

  for (genvar t = 0; t < Trackers; t++) begin : g_tokens
    token_transfer_t in_user_bits;

    assign in_user_bits = '{
            arrived: UserTokens && beat_valid[t],
            tokens: axi_ruser_i,
            known: 1'b1,
            default: '0
        };
    assign token_transfers[t] = HasTable ? table_transfers[t] : in_user_bits;
  end

  logic [index_bits(Trackers)-1:0] writer;

  assign writer = axi_o.awid[$bits(writer)-1:0];
  assign axi_wuser_o = UserTokens ? trackers[writer].tokens : NoTokens;

  // ---- Grants

  trackers_t want_grant, granted;

  txc_granter #(
      .Cfg(Cfg)
  ) u_granter (
      .trackers_i(trackers),
      .tracker_data_i(tracker_data),
      .token_info_i(token_info),
      .want_i(want_grant),
      .done_o(granted),
      .*
  );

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

    // Home never reads the requester's tx_info_t. It only copies it into the probe.
    if (Traits.buffers_writes) begin : g_tx_info
      tx_info_t tx_info_q;
      assign tx_infos[t] = tx_info_q;
      always_ff @(posedge clk_i) if (next_free[t]) tx_info_q <= request_tx_infos_i[requester];
    end else begin : g_no_tx_info
      assign tx_infos[t] = request_tx_infos_i[0];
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
        .region_done_i    (region_result.done[t]),
        .region_result_i  (region_result.result),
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
