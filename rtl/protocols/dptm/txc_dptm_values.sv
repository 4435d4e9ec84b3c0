// What DPTM does with a line's data, in the L1's data stage. Marked granules are the only record of
// what the transaction has read, so a fill is compared with them, and an update skips them.
module txc_dptm_values
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Granule = 4
) (
    input line_data_t line_i,
    input marks_t     marks_i, // the line's read marks before this job

    // Validation (4.2.1): compares a fill with the marked granules
    input  logic       fill_i,
    input  line_data_t fill_data_i,
    output logic       changed_o,

    // SendUpdates and the broadcast (4.3.2): a stale copy accepts the bytes that it has not marked
    input  update_t update_i,
    output bytes_t  accepted_o,

    // Seer (5.3.3)
    input stale_answer_t seer_i,
    output line_data_t line_o
);

  localparam int Marks = LineBits / 8 / Granule;
  localparam int Bits = 8 * Granule;

  always_comb begin
    changed_o = 1'b0;
    if (fill_i) begin
      for (int m = 0; m < Marks; m++) begin
        changed_o |= marks_i[m] && line_i[Bits*m+:Bits] != fill_data_i[Bits*m+:Bits];
      end
    end
  end

  assign accepted_o = update_i.bytes & ~marked_bytes(marks_i, update_i.index, Granule);

  always_comb begin
    line_o = line_i;
    if (seer_i.known) begin
      for (int m = 0; m < Marks; m++) begin
        if (!marks_i[m]) line_o[Bits*m+:Bits] = seer_i.data[Bits*m+:Bits];
      end
    end
  end

endmodule
