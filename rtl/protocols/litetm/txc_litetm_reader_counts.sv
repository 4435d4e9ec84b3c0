// Counts the tokens of a few lines whose readers a store has fused. Home records only "several
// readers" for such a line. With the count, the last release but one can turn that back into one
// token, so the state does not linger. If a count is lost, the line needs a lazy clearing.
module txc_litetm_reader_counts
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int Lines = 4
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic     taking_i,     // home takes `request_i` in this cycle
    input  request_t request_i,
    output logic     leaves_one_o, // it is a release, and the line has just one other token

    // A round of probes that has ended
    input logic probed_i,
    input line_addr_t probed_line_i,
    input reader_count_t surrendered_i,  // the T bits that it has brought home
    input reader_count_t fused_i,  // all the line's tokens, if it has made them several; or 0

    input logic failed_i  // a request has failed, and may be a release that is made again
);

  token_op_t token_op;
  txc_litetm_pkg::l1_line_t put;
  logic releases, discards;
  logic [Lines-1:0] valid, last_but_one, next_q, replaced;

  assign token_op = request_i.payload;
  assign put = request_i.line;
  assign releases = request_i.kind == TokenOp && token_op.purpose == ForRelease;
  assign discards = request_i.kind != Put && discards_tokens(token_op);
  assign leaves_one_o = releases && |last_but_one;
  assign replaced = !probed_i || fused_i == '0 ? '0 : &valid ? next_q : ~valid & valid + 1'b1;

  for (genvar i = 0; i < Lines; i++) begin : g_line
    logic valid_q, requested, probed, overflows;
    line_addr_t line_q;
    reader_count_t count_d, count_q, arriving;

    assign valid[i] = valid_q;
    assign requested = valid_q && line_q == request_i.addr;
    assign probed = probed_i && line_q == probed_line_i;
    assign last_but_one[i] = requested && count_q == 2;

    // Home serves one request at a time for a line, so at most one of these applies.
    always_comb begin
      arriving = probed ? surrendered_i : '0;
      if (taking_i && requested && request_i.kind == Put)
        arriving = reader_count_t'($countones(put.t));
      {overflows, count_d} = count_q + arriving;
      if (taking_i && requested && releases) count_d = count_q - 1'b1;
    end

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) valid_q <= 1'b0;
      else if (replaced[i]) valid_q <= 1'b1;
      else if (failed_i || overflows || (taking_i && requested && (discards || leaves_one_o)))
        valid_q <= 1'b0;
    end

    always_ff @(posedge clk_i) begin
      if (replaced[i]) {line_q, count_q} <= {probed_line_i, fused_i};
      else count_q <= count_d;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) next_q <= Lines'(1);
    else if (replaced != '0) next_q <= next_q << 1 | next_q >> Lines - 1;
  end

endmodule
