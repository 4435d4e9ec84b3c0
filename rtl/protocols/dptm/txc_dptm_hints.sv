// What each MSHR's request carries for SendSets (4.3.1) and SendUpdates (4.3.2).
//
// A store's value is known only in the data stage, so its request is not offered at once.
module txc_dptm_hints
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Mshrs = 4
) (
    input logic clk_i,

    // Lookup stage
    input logic        [Mshrs-1:0] allocated_i,
    input rw_sets_t                sets_i,
    input word_index_t             index_i,
    input bytes_t                  bytes_i,

    // Data stage
    input  word_t word_i,
    output logic  awaits_word_o,

    input  logic     [index_bits(Mshrs)-1:0] offered_i,
    output rw_sets_t                         sets_o,
    output update_t                          update_o
);

  rw_sets_t sets[Mshrs];
  update_t updates[Mshrs];

  logic [Mshrs-1:0] fresh;

  assign awaits_word_o = fresh[offered_i] && update_o.bytes != '0;
  assign sets_o = sets[offered_i];
  assign update_o = updates[offered_i];

  for (genvar m = 0; m < Mshrs; m++) begin : g_mshr
    rw_sets_t sets_q;
    word_index_t index_q;
    bytes_t bytes_q;
    word_t word_q;
    logic fresh_q;

    assign fresh[m] = fresh_q;
    assign sets[m] = sets_q;
    assign updates[m] = '{index: index_q, bytes: bytes_q, data: word_q};

    always_ff @(posedge clk_i) begin
      fresh_q <= allocated_i[m];
      if (allocated_i[m]) {sets_q, index_q, bytes_q} <= {sets_i, index_i, bytes_i};
      if (fresh_q) word_q <= word_i;
    end
  end

endmodule
