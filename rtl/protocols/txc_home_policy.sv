// The socket for a protocol's state in each bank of home. A protocol fills it with
// txc_FOLDER_home_policy, which has any of these ports.
module txc_home_policy
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    localparam int Cores = Cfg.cores,
    localparam int Trackers = Cfg.trackers
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input bank_t bank_i,  // the bank's number
    input settings_t settings_i,  // the run-time settings
    input broadcast_t broadcast_i,  // commits and aborts of versions
    input tracker_t trackers_i[Trackers],  // each tracker's request and state
    input line_data_t tracker_data_i[Trackers],  // each tracker's line buffer

    // Taking a request
    input  admit_t   admit_i,   // the request, and the tracker that it starts
    output payload_t payload_o, // with tokens: the payload that the tracker is to keep

    // Probing
    input probe_round_t round_i,  // the round of probes in progress
    input probe_reply_t replies_i[Cores],  // this cycle's replies
    output tokens_t fused_o,  // all the tokens that the round has brought
    output token_info_t token_info_o[Trackers],  // what each tracker's grant says about tokens

    // The overflow region, for versions that the L2 cannot keep
    input line_addr_t l2_addr_i,  // the line in the L2's lookup stage
    output logic maybe_parked_o,  // the region may have a version of it
    output region_result_t region_o,  // the end of a tracker's Overflow step
    input logic [Trackers-1:0] want_region_i,  // the trackers that wait in the Overflow step
    output line_data_t region_data_o,  // the version that the step has found
    output region_status_t status_o,  // work that home must wait for, and errors
    output abort_t fault_o,  // all transactions must abort

    // Memory. The first txc_policy_pkg::memory_clients of these are in use
    output axi_request_t memory_o[Trackers],  // each client's reads and writes
    output line_data_t memory_data_o[Trackers],  // the data that each client writes
    input axi_status_t memory_i[Trackers],  // the progress of each client's reads and writes
    input logic [Cfg.axi_data_bits-1:0] beat_i,  // this cycle's beat of read data
    output token_transfer_t transfers_o[Trackers]  // how far each tracker's tokens have moved
);

  // [[[cog sv.plugs("home_policy") ]]]
  if (Cfg.protocol == Hmtx) begin : g_hmtx
    txc_hmtx_home_policy #(.Cfg(Cfg)) u_plug (.*);
    assign payload_o = '0;
    assign fused_o = '0;
    assign token_info_o = '{default: token_info_t'(0)};
    assign transfers_o = '{default: token_transfer_t'(0)};
  end else if (Cfg.protocol inside {TokenTm, LiteTm}) begin : g_token
    txc_token_home_policy #(.Cfg(Cfg)) u_plug (.*);
    assign maybe_parked_o = '0;
    assign region_o = '0;
    assign region_data_o = '0;
    assign status_o = '0;
    assign fault_o = '0;
  end else begin : g_empty
    assign payload_o = '0;
    assign fused_o = '0;
    assign token_info_o = '{default: token_info_t'(0)};
    assign maybe_parked_o = '0;
    assign region_o = '0;
    assign region_data_o = '0;
    assign status_o = '0;
    assign fault_o = '0;
    assign memory_o = '{default: axi_request_t'(0)};
    assign memory_data_o = '{default: line_data_t'(0)};
    assign transfers_o = '{default: token_transfer_t'(0)};
  end
  // [[[end]]]

endmodule
