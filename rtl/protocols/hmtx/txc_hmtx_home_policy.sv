// HMTX at home: the overflow region, whose engines are the extra clients of the AXI port.
module txc_hmtx_home_policy
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    localparam int Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    input bank_t bank_i,
    input settings_t settings_i,
    input broadcast_t broadcast_i,
    input tracker_t trackers_i[Trackers],
    input line_data_t tracker_data_i[Trackers],

    // The overflow region, for versions that the L2 cannot keep
    input line_addr_t l2_addr_i,
    output logic maybe_parked_o,
    output region_result_t region_o,
    input logic [Trackers-1:0] want_region_i,
    output line_data_t region_data_o,
    output region_status_t status_o,
    output abort_t fault_o,

    // Memory. Each engine has one
    output axi_request_t memory_o[Trackers],
    output line_data_t memory_data_o[Trackers],
    input axi_status_t memory_i[Trackers],
    input logic [Cfg.axi_data_bits-1:0] beat_i
);

  localparam int Engines = txc_policy_pkg::memory_clients(Cfg);

  axi_request_t requests[Engines];
  line_data_t data[Engines];
  axi_status_t statuses[Engines];

  for (genvar t = 0; t < Trackers; t++) begin : g_client
    if (t < Engines) begin : g_used
      assign {memory_o[t], memory_data_o[t]} = {requests[t], data[t]};
      assign statuses[t] = memory_i[t];
    end else begin : g_unused
      assign {memory_o[t], memory_data_o[t]} = '0;
    end
  end

  txc_hmtx_overflow #(
      .Cfg(Cfg)
  ) u_overflow (
      .settings_i(txc_hmtx_overflow_pkg::part_of_bank(Cfg, settings_i, bank_i)),
      .want_i(want_region_i),
      .data_o(region_data_o),
      .memory_o(requests),
      .memory_data_o(data),
      .memory_i(statuses),
      .*
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    each_bank_has_a_bucket :
    assert (!settings_i.overflow || int'(settings_i.overflow_size) >= 3 + $clog2(Cfg.banks));
  end
`endif

endmodule
