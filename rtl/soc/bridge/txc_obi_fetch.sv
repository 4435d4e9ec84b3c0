// Puts a core's OBI instruction bus on a fetch port. The port takes no request until it can answer
// the last, so there is no queue.
module txc_obi_fetch
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_bridge_pkg::*;
(
    input logic clk_i,  // the clock

    input  obi_req_t obi_i,        // the core's request, always a read of a whole word
    output obi_rsp_t obi_o,        // the grant, and the response
    input  logic     invalidate_i, // empties the instruction cache

    output fetch_req_t fetch_o,  // to txc_top
    input  fetch_rsp_t fetch_i   // from txc_top
);

  logic upper_q;

  assign fetch_o = '{valid: obi_i.req, invalidate: invalidate_i, addr: addr_t'(obi_i.addr)};
  assign obi_o = '{
          gnt: fetch_i.ready,
          rvalid: fetch_i.valid,
          err: fetch_i.error,
          rdata: upper_q ? fetch_i.data[63:32] : fetch_i.data[31:0]
      };

  always_ff @(posedge clk_i) begin
    if (obi_i.req && fetch_i.ready) upper_q <= obi_i.addr[2];
  end

endmodule
