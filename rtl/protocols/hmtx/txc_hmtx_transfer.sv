// One read or write of memory for the overflow region. A read that fails is repeated, as the region
// has the only copy of a version. After eight failures it is given up, as the error may be
// permanent.
module txc_hmtx_transfer (
    input logic clk_i,
    input logic rst_ni,

    // The engine holds its request until `done_o` or `exhausted_o`.
    input  logic read_i,
    input  logic write_i,
    output logic done_o,
    output logic exhausted_o, // the read has failed eight times in a row

    // AXI port
    output logic want_read_o,
    output logic want_write_o,
    input  logic sent_i,
    input  logic beat_valid_i,
    input  logic beat_last_i,
    input  logic beat_error_i,
    input  logic confirmed_i
);

  logic sent_q, failed_q, failed, ended;
  logic [2:0] failures_q;

  assign want_read_o = read_i && !sent_q;
  assign want_write_o = write_i && !sent_q;

  assign failed = failed_q || (beat_valid_i && beat_error_i);
  assign ended = (beat_valid_i && beat_last_i) || confirmed_i;
  assign done_o = ended && !failed;
  assign exhausted_o = ended && failed && &failures_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sent_q     <= 1'b0;
      failed_q   <= 1'b0;
      failures_q <= '0;
    end else begin
      sent_q   <= (sent_q || sent_i) && !ended;
      failed_q <= failed && !ended;
      if (ended) failures_q <= failed ? failures_q + 1'b1 : '0;
    end
  end

endmodule
