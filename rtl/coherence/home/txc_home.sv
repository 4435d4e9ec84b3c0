// Home: its banks, the network that joins them to the L1s, and the AXI port that they share.
// Neighbouring lines belong to different banks. A line's bank orders all requests for it.
module txc_home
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

    input settings_t settings_i,  // the run-time settings
    input stall_t    stall_i,  // testbench stalls; zero in a real system

    // L1s
    input logic [Cores-1:0] request_valid_i,  // each L1 offers a request
    output logic [Cores-1:0] request_ready_o,  // home takes it
    input request_t requests_i[Cores],  // each L1's request
    input line_data_t request_data_i[Cores],  // a Put's data, a cycle after it is taken
    input tx_info_t request_tx_infos_i[Cores],  // the transaction behind each request

    output logic [Cores-1:0] probe_valid_o,  // the L1s that have a probe to reply to
    input logic [Cores-1:0] probe_ready_i,  // the L1s that reply in this cycle
    output probe_t probes_o[Cores],  // each L1's probe
    output tx_info_t probe_tx_infos_o[Cores],  // the transaction that each probe is made for
    input probe_reply_t replies_i[Cores],  // each L1's reply
    input line_data_t reply_data_i[Cores],  // the line's data, if the reply supplies it

    output logic [Cores-1:0] grant_valid_o,  // the L1s that have a grant
    input logic [Cores-1:0] grant_ready_i,  // the L1s that have finished with theirs
    output grant_t grants_o[Cores],  // each L1's grant, which is home's response to a request
    output line_data_t grant_data_o[Cores],  // a fill's data, from the grant's second cycle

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

  localparam int Banks = Cfg.banks;

  typedef logic [Banks-1:0] banks_t;
  typedef logic [Cores-1:0] cores_t;

  // ---- The network

  cores_t request_valid[Banks], request_ready[Banks], probe_valid[Banks], probe_ready[Banks];
  cores_t grant_valid[Banks], grant_ready[Banks];
  probe_t probes[Banks];
  tx_info_t probe_tx_infos[Banks];
  grant_t grants[Banks];
  line_data_t grant_data[Banks];

  for (genvar c = 0; c < Cores; c++) begin : g_port
    banks_t requested, taking, probing, replied, granting, granted;

    for (genvar b = 0; b < Banks; b++) begin : g_link
      assign request_valid[b][c] = requested[b];
      assign probe_ready[b][c] = replied[b];
      assign grant_ready[b][c] = granted[b];
      assign taking[b] = request_ready[b][c];
      assign probing[b] = probe_valid[b][c];
      assign granting[b] = grant_valid[b][c];
    end

    txc_network_port #(
        .Cfg(Cfg)
    ) u_port (
        .clk_i,
        .rst_ni,
        .request_valid_i (request_valid_i[c]),
        .request_ready_o (request_ready_o[c]),
        .request_addr_i  (requests_i[c].addr),
        .request_valid_o (requested),
        .request_ready_i (taking),
        .probe_valid_i   (probing),
        .probe_ready_o   (replied),
        .probes_i        (probes),
        .probe_tx_infos_i(probe_tx_infos),
        .probe_valid_o   (probe_valid_o[c]),
        .probe_ready_i   (probe_ready_i[c]),
        .probe_o         (probes_o[c]),
        .probe_tx_info_o (probe_tx_infos_o[c]),
        .grant_valid_i   (granting),
        .grant_ready_o   (granted),
        .grants_i        (grants),
        .grant_data_i    (grant_data),
        .grant_valid_o   (grant_valid_o[c]),
        .grant_ready_i   (grant_ready_i[c]),
        .grant_o         (grants_o[c]),
        .grant_data_o    (grant_data_o[c])
    );
  end

  // ---- The banks

  home_status_t statuses[Banks];
  abort_t faults[Banks];
  axi_out_t axi_outs[Banks];
  axi_in_t axi_ins[Banks];
  logic [Cfg.axi_data_bits-1:0] wdata[Banks];
  logic [Cfg.axi_data_bits/8-1:0] wstrb[Banks];
  tokens_t wuser[Banks];
  banks_t write_errors, read_errors;
  addr_t write_error_addrs[Banks], read_error_addrs[Banks];

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    txc_home_bank #(
        .Cfg(Cfg)
    ) u_bank (
        .bank_i            (bank_t'(b)),
        .request_valid_i   (request_valid[b]),
        .request_ready_o   (request_ready[b]),
        .probe_valid_o     (probe_valid[b]),
        .probe_ready_i     (probe_ready[b]),
        .probe_o           (probes[b]),
        .probe_tx_info_o   (probe_tx_infos[b]),
        .grant_valid_o     (grant_valid[b]),
        .grant_ready_i     (grant_ready[b]),
        .grant_o           (grants[b]),
        .grant_data_o      (grant_data[b]),
        .status_o          (statuses[b]),
        .fault_o           (faults[b]),
        .axi_o             (axi_outs[b]),
        .axi_i             (axi_ins[b]),
        .axi_wdata_o       (wdata[b]),
        .axi_wstrb_o       (wstrb[b]),
        .axi_wuser_o       (wuser[b]),
        .write_error_o     (write_errors[b]),
        .write_error_addr_o(write_error_addrs[b]),
        .read_error_o      (read_errors[b]),
        .read_error_addr_o (read_error_addrs[b]),
        .*
    );
  end

  always_comb begin
    {status_o, fault_o} = {statuses[0], faults[0]};
    for (int b = 1; b < Banks; b++) begin
      status_o.deciding |= statuses[b].deciding;
      status_o.walking |= statuses[b].walking;
      status_o.idle &= statuses[b].idle;
      if (faults[b].valid) fault_o = faults[b];
    end
  end

  // ---- Memory

  logic [index_bits(Banks)-1:0] writer;

  assign axi_wdata_o = wdata[writer];
  assign axi_wstrb_o = wstrb[writer];
  assign axi_wuser_o = wuser[writer];

  if (Banks == 1) begin : g_own_port
    assign axi_o = axi_outs[0];
    assign axi_ins[0] = axi_i;
    assign writer = '0;
  end else begin : g_shared_port
    txc_axi_mux #(
        .Banks(Banks)
    ) u_mux (
        .banks_i (axi_outs),
        .banks_o (axi_ins),
        .writer_o(writer),
        .*
    );
  end

  txc_first_error #(
      .Banks(Banks)
  ) u_write_error (
      .clk_i,
      .rst_ni,
      .errors_i(write_errors),
      .addrs_i (write_error_addrs),
      .error_o (write_error_o),
      .addr_o  (write_error_addr_o)
  );

  txc_first_error #(
      .Banks(Banks)
  ) u_read_error (
      .clk_i,
      .rst_ni,
      .errors_i(read_errors),
      .addrs_i (read_error_addrs),
      .error_o (read_error_o),
      .addr_o  (read_error_addr_o)
  );

endmodule
