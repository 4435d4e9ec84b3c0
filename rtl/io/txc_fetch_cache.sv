// One core's instruction cache: direct-mapped and read-only. A hit is answered in the next cycle.
//
// A miss loads its line through the I/O L1, and so sees every store that has taken effect. No probe
// reaches this cache, so software must invalidate it after it has changed code.
module txc_fetch_cache
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter int Lines = 16  // a power of two
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  fetch_req_t fetch_i,  // from the core
    output fetch_rsp_t fetch_o,  // to the core

    output io_request_t  request_o,  // to the I/O L1
    input  io_response_t response_i, // from the I/O L1

    output logic idle_o  // no fetch is in progress
);

  localparam int Words = LineBits / 64;
  localparam int SetBits = $clog2(Lines);

  typedef logic [index_bits(Lines)-1:0] set_t;
  typedef logic [AddrBits-OffsetBits-SetBits-1:0] tag_t;
  typedef logic [index_bits(Lines*Words)-1:0] row_t;

  typedef enum logic [2:0] {
    Idle,
    Lookup,
    Request,  // ask for each word of the line
    Await,
    Answer
  } state_e;

  function automatic set_t set_of(addr_t addr);
    return set_t'(line_of(addr) & line_addr_t'(Lines) - 1'b1);
  endfunction

  function automatic row_t row_of(addr_t addr, word_index_t index);
    return row_t'({set_of(addr), index});
  endfunction

  state_e state_d, state_q;
  addr_t addr_q;
  set_t  set;
  tag_t tag, stored_tag;
  word_t stored_word, missed_word_q;
  word_index_t asked_q;
  logic [Lines-1:0] valid_q;
  logic accepted, hit, misses, filled, failed, error_q;
  logic usable_q;  // the fill has met neither an error nor an invalidate

  assign set = set_of(addr_q);
  assign tag = tag_t'(line_of(addr_q) >> SetBits);
  assign hit = state_q == Lookup && valid_q[set] && stored_tag == tag;
  assign misses = state_q == Lookup && !hit;
  assign accepted = fetch_i.valid && fetch_o.ready;
  assign failed = response_i.valid && response_i.status != StatusOk;
  assign filled = response_i.valid && &response_i.index;  // accesses to one line stay in order
  assign idle_o = state_q == Idle;

  assign fetch_o = '{
          ready: hit || state_q inside {Idle, Answer},
          valid: hit || state_q == Answer,
          error: state_q == Answer && error_q,
          data: state_q == Answer ? missed_word_q : stored_word
      };

  assign request_o = '{
          valid: state_q == Request,
          last: &asked_q,
          intent: IntentEscape,
          op: OpLoad,
          addr: {line_of(addr_q), asked_q, 3'b0},
          data: '0,
          bytes: '0
      };

  txc_sram #(
      .Depth(Lines),
      .Width($bits(tag_t))
  ) u_tags (
      .clk_i,
      .read_i       (accepted),
      .read_index_i (set_of(fetch_i.addr)),
      .read_data_o  (stored_tag),
      .write_i      (filled),
      .write_index_i(set),
      .write_data_i (tag)
  );

  txc_sram #(
      .Depth(Lines * Words),
      .Width($bits(word_t))
  ) u_words (
      .clk_i,
      .read_i       (accepted),
      .read_index_i (row_of(fetch_i.addr, word_in_line(fetch_i.addr))),
      .read_data_o  (stored_word),
      .write_i      (response_i.valid),
      .write_index_i(row_of(addr_q, response_i.index)),
      .write_data_i (response_i.data)
  );

  always_comb begin
    state_d = state_q;
    if (fetch_o.ready) state_d = fetch_i.valid ? Lookup : Idle;
    else if (misses) state_d = Request;
    else if (response_i.taken && request_o.last) state_d = Await;
    else if (filled) state_d = Answer;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      asked_q <= '0;
      valid_q <= '0;
    end else begin
      state_q <= state_d;
      if (response_i.taken) asked_q <= asked_q + 1'b1;
      if (fetch_i.invalidate) valid_q <= '0;
      else if (filled) valid_q[set] <= usable_q && !failed;
    end
  end

  always_ff @(posedge clk_i) begin
    if (accepted) addr_q <= fetch_i.addr;
    usable_q <= misses || (usable_q && !failed && !fetch_i.invalidate);
    if (response_i.valid && response_i.index == word_in_line(addr_q))
      {error_q, missed_word_q} <= {failed, response_i.data};
  end

endmodule
