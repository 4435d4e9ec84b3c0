// The socket for a protocol's state inside an L1. It sees each stage of the pipeline as one struct.
// A protocol fills it with txc_FOLDER_l1_transaction, which has any of these ports.
module txc_l1_transaction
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
    input thread_t thread_i,  // the transaction's state
    output tx_status_t tx_status_o,  // what has happened to the transaction in this L1
    output stale_query_t stale_query_o,  // a store, or a read of a stale line
    input stale_answer_t stale_answer_i,  // newer data for stale lines

    // Issue stage
    input  issue_state_t   issue_i,  // the state of the access queue
    output issue_control_t issue_o,  // the protocol's own jobs, and which jobs must wait

    // Lookup stage
    input lookup_job_t lookup_i,  // the job in this stage
    output tx_t tx_o,  // what the line policy needs to know of the transaction
    output flash_t flash_o,  // clears every line's marks or tokens
    input decision_t decision_i,  // what the job does
    input lookup_result_t result_i,  // the line that it hit, and the rule that applied

    // Data stage
    output data_control_t data_o,  // buffered bytes, and additions to the response
    input line_data_t line_i,  // the line's data, as the array has it
    output line_data_t line_o,  // the data that an access sees, if the protocol validates values
    input line_data_t fill_i,  // the data of a grant
    input word_t stored_i,  // the word as the job leaves it
    input line_data_t written_i,  // the line as the job leaves it

    // Requests to home
    input  request_state_t   request_i,  // the MSHRs that are being allocated and offered
    output request_control_t request_o   // what the offered request carries for the protocol
);

  // [[[cog sv.plugs("l1_transaction") ]]]
  if (Cfg.protocol inside {BestEffort, Rtm}) begin : g_besteffort
    txc_besteffort_l1_transaction #(.Cfg(Cfg)) u_plug (.*);
    assign stale_query_o = '0;
    assign line_o = '0;
  end else if (Cfg.protocol == Dptm) begin : g_dptm
    txc_dptm_l1_transaction #(.Cfg(Cfg)) u_plug (.*);
  end else if (Cfg.protocol inside {TokenTm, LiteTm}) begin : g_token
    txc_token_l1_transaction #(.Cfg(Cfg)) u_plug (.*);
    assign stale_query_o = '0;
    assign issue_o = '0;
    assign line_o = '0;
  end else begin : g_empty
    assign tx_status_o = '0;
    assign stale_query_o = '0;
    assign issue_o = '0;
    assign tx_o = '0;
    assign flash_o = '0;
    assign data_o = '0;
    assign line_o = '0;
    assign request_o = '0;
  end
  // [[[end]]]

endmodule
