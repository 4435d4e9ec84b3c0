// Remembers which 4-byte granules of the last few lines a transaction has logged, so that another
// store to one of them needs no entry. To forget a line is safe: its old values are logged again.
module txc_token_log_filter
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Lines = 8
) (
    input logic clk_i,
    input logic rst_ni,

    input logic clear_i,

    // A store that takes effect. Unless `logged_o` is set, the log gets its old value
    input  logic        store_i,
    input  logic        hart_i,
    input  addr_t       addr_i,
    input  logic  [1:0] size_i,
    output logic        logged_o
);

  localparam int GranuleBytes = 4;

  typedef struct packed {
    logic hart;
    line_addr_t line;
  } key_t;

  key_t   key;
  marks_t touched;
  logic [Lines-1:0] hits, covers, oldest_q;
  logic marks;

  assign key = '{hart: hart_i, line: line_of(addr_i)};
  assign touched = marks_t'({size_i == 2'd3, 1'b1}) << addr_i[OffsetBits-1:2];
  assign logged_o = |covers;

  // A smaller store logs only part of its granule.
  assign marks = store_i && 1 << size_i >= GranuleBytes;

  for (genvar i = 0; i < Lines; i++) begin : g_line
    logic valid_q, replaced;
    key_t   key_q;
    marks_t logged_q;

    assign hits[i]   = valid_q && key_q == key;
    assign covers[i] = hits[i] && (touched & ~logged_q) == '0;
    assign replaced  = marks && hits == '0 && oldest_q[i];

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) valid_q <= 1'b0;
      else valid_q <= (valid_q || replaced) && !clear_i;
    end

    always_ff @(posedge clk_i) begin
      if (replaced) {key_q, logged_q} <= {key, touched};
      else if (marks && hits[i]) logged_q <= logged_q | touched;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) oldest_q <= Lines'(1);
    else if (marks && hits == '0) oldest_q <= oldest_q << 1 | oldest_q >> Lines - 1;
  end

endmodule
