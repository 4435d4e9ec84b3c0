// Joins one L1 to all the banks of home. A request goes to the bank of its line. The banks take
// turns at the L1's probe channel, and at its grant channel; a turn lasts until the L1 has replied to
// the probe, or has taken the grant.
module txc_network_port
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Banks = Cfg.banks
) (
    input logic clk_i,
    input logic rst_ni,

    // Requests
    input  logic                   request_valid_i,
    output logic                   request_ready_o,
    input  line_addr_t             request_addr_i,
    output logic       [Banks-1:0] request_valid_o,
    input  logic       [Banks-1:0] request_ready_i,

    // Probes
    input  logic     [Banks-1:0] probe_valid_i,
    output logic     [Banks-1:0] probe_ready_o,
    input  probe_t               probes_i        [Banks],
    input  tx_info_t             probe_tx_infos_i[Banks],
    output logic                 probe_valid_o,
    input  logic                 probe_ready_i,
    output probe_t               probe_o,
    output tx_info_t             probe_tx_info_o,

    // Grants
    input logic [Banks-1:0] grant_valid_i,
    output logic [Banks-1:0] grant_ready_o,
    input grant_t grants_i[Banks],
    input line_data_t grant_data_i[Banks],
    output logic grant_valid_o,
    input logic grant_ready_i,
    output grant_t grant_o,
    output line_data_t grant_data_o  // `FillDelay` cycles after the L1 takes the grant
);

  logic [index_bits(Banks)-1:0] prober, granter;
  logic [FillDelay-1:0][index_bits(Banks)-1:0] granters_q;  // the newest first

  assign request_valid_o = request_valid_i ? Banks'(1) << bank_of(Cfg, request_addr_i) : '0;
  assign request_ready_o = |request_ready_i;

  assign probe_o = probes_i[prober];
  assign probe_tx_info_o = probe_tx_infos_i[prober];
  assign probe_ready_o = Banks'(probe_ready_i) << prober;

  assign grant_o = grants_i[granter];
  assign grant_data_o = grant_data_i[granters_q[0]];
  assign grant_ready_o = Banks'(grant_ready_i) << granter;

  if (Banks == 1) begin : g_direct
    logic unused;
    assign unused = ^{clk_i, rst_ni};
    assign {probe_valid_o, grant_valid_o} = {probe_valid_i, grant_valid_i};
    assign {prober, granter, granters_q} = '0;
  end else begin : g_turns
    txc_arbiter #(
        .Clients(Banks)
    ) u_probes (
        .clk_i,
        .rst_ni,
        .want_i (probe_valid_i),
        .able_i ('1),
        .valid_o(probe_valid_o),
        .pick_o (prober),
        .take_i (probe_ready_i)
    );

    txc_arbiter #(
        .Clients(Banks)
    ) u_grants (
        .clk_i,
        .rst_ni,
        .want_i (grant_valid_i),
        .able_i ('1),
        .valid_o(grant_valid_o),
        .pick_o (granter),
        .take_i (grant_ready_i)
    );

    always_ff @(posedge clk_i) granters_q <= {granter, granters_q[FillDelay-1:1]};
  end

endmodule
