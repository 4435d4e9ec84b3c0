// The lines that one thread's attempt has written. While the attempt is open, other threads'
// predictions are checked against these lines. Once it has aborted, they are the thread's own
// predicted writes.
//
// The list is searched in one cycle, so it is made of flops.
module txc_shrink_writes
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter int Entries = 16
) (
    input logic clk_i,
    input logic rst_ni,

    input line_access_t access_i,
    input logic empty_i,  // empties the list

    input  prediction_t checked_i,
    output logic        has_checked_o,

    output position_t  count_o,
    input  logic       fetch_i,
    input  position_t  position_i,
    output line_addr_t line_o       // the line at `position_i`, a cycle after `fetch_i`
);

  typedef logic [index_bits(Entries)-1:0] index_t;

  line_addr_t [Entries-1:0] lines_q;
  logic appends;

  function automatic logic has(line_addr_t line);
    logic found = 1'b0;
    for (int i = 0; i < Entries; i++) found |= position_t'(i) < count_o && lines_q[i] == line;
    return found;
  endfunction

  always_comb begin
    {appends, has_checked_o} = '0;
    if (access_i.writes) appends = !has(access_i.line) && count_o < position_t'(Entries);
    if (checked_i.valid) has_checked_o = has(checked_i.line);
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_o <= '0;
    else if (empty_i) count_o <= '0;
    else if (appends) count_o <= count_o + 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (appends) lines_q[index_t'(count_o)] <= access_i.line;
    if (fetch_i && position_i < count_o) line_o <= lines_q[index_t'(position_i)];
  end

endmodule
