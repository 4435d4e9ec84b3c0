// HMTX at home: the overflow region, as the one extra client of the AXI port.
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

    // Memory. Only client 0 is used
    output axi_request_t memory_o[Trackers],
    output line_data_t memory_data_o[Trackers],
    input axi_status_t memory_i[Trackers],
    input logic [Cfg.axi_data_bits-1:0] beat_i
);

  logic [Trackers-1:0] idle, done;
  logic walking, deciding, read_error;
  addr_t read_error_addr;
  l2_result_t result;

  assign region_o = '{done: trackers_mask_t'(done), result: result};
  assign status_o = '{
          enabled: settings_i.overflow,
          walking: walking,
          deciding: deciding,
          read_error: read_error,
          read_error_addr: read_error_addr
      };

  for (genvar t = 0; t < Trackers; t++) begin : g_tracker
    assign idle[t] = trackers_i[t].step == Idle;
    if (t > 0) begin : g_no_client
      assign {memory_o[t], memory_data_o[t]} = '0;
    end
  end

  txc_hmtx_overflow #(
      .Cfg(Cfg)
  ) u_overflow (
      .trackers_idle_i(&idle),
      .walking_o(walking),
      .deciding_o(deciding),
      .want_i(want_region_i),
      .done_o(done),
      .result_o(result),
      .data_o(region_data_o),
      .addrs_o(memory_o[0].addrs),
      .write_data_o(memory_data_o[0]),
      .want_read_o(memory_o[0].want_read),
      .want_write_o(memory_o[0].want_write),
      .sent_i(memory_i[0].read_sent || memory_i[0].write_sent),
      .beat_valid_i(memory_i[0].beat_valid),
      .beat_last_i(memory_i[0].beat_last),
      .beat_error_i(memory_i[0].beat_error),
      .confirmed_i(memory_i[0].write_confirmed),
      .read_error_o(read_error),
      .read_error_addr_o(read_error_addr),
      .*
  );

endmodule
