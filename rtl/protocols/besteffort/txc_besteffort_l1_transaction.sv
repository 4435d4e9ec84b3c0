// The baseline in an L1. It keeps each line that it has marked, so it has nothing to validate.
module txc_besteffort_l1_transaction
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,
    input thread_t thread_i,
    output tx_status_t tx_status_o,

    // Issue stage
    input  issue_state_t   issue_i,
    output issue_control_t issue_o,

    // Lookup stage
    input lookup_job_t lookup_i,
    output tx_t tx_o,
    output flash_t flash_o,
    input decision_t decision_i,
    input lookup_result_t result_i,

    // Data stage
    output data_control_t data_o,
    input word_t stored_i,

    // Requests to home
    input  request_state_t   request_i,
    output request_control_t request_o
);

  bytes_t unused_buffered;

  txc_besteffort_l1 #(
      .Cfg(Cfg)
  ) u_baseline (
      .validation_i('0),
      .sets_i('0),
      .update_i('0),
      .buffered_o(unused_buffered),
      .*
  );

endmodule
