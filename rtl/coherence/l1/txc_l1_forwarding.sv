// Store-to-load forwarding. The store queue is the stores that wait in the L1's access queue.
//
// A load takes its data from the youngest older access to the same word, if that access is a store
// of the same VID and covers all the load's bytes. The store's mark on the line then stands for the
// load's, which a store of another VID could not do. A plain store never forwards, as no load may
// see it before it takes effect.
module txc_l1_forwarding
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Slots = 4
) (
    input logic clk_i,

    // The access queue
    input  access_t             accesses_i   [Slots],
    input  logic    [Slots-1:0] older_i      [Slots],  // for each slot, the slots that are older
    input  logic    [Slots-1:0] pushed_i,
    input  access_t             push_access_i,
    input  logic    [Slots-1:0] looked_up_i,
    output logic    [Slots-1:0] untried_o,             // loads that have yet to look for a store

    // The access in the lookup stage
    input  access_t             load_i,
    input  logic    [Slots-1:0] ahead_i,         // the older accesses to its line
    output logic                forwards_o,
    output word_t               data_o,
    output logic                has_forwarded_o  // it is a store, and a load has taken its data
);

  function automatic logic is_speculative_load(access_t candidate);
    return is_load(candidate.req.op) && candidate.payload != '0 && !candidate.internal;
  endfunction

  word_index_t word;
  logic [Slots-1:0] last, new_load, sources_q;

  assign word = word_in_line(load_i.req.addr);
  assign new_load = is_speculative_load(push_access_i) ? pushed_i : '0;
  assign has_forwarded_o = |(sources_q & looked_up_i);

  always_ff @(posedge clk_i) begin
    sources_q <= (sources_q | (forwards_o ? last : '0)) & ~pushed_i;
    untried_o <= untried_o & ~looked_up_i & ~pushed_i | new_load;
  end

  always_comb begin
    logic [Slots-1:0] same_word;
    access_t store;
    logic [2:0] offset;

    {same_word, last, store, offset, forwards_o, data_o} = '0;
    if (ahead_i != '0 && is_speculative_load(load_i)) begin
      for (int s = 0; s < Slots; s++) begin
        same_word[s] = ahead_i[s] && word_in_line(accesses_i[s].req.addr) == word;
      end
      last = same_word;
      for (int s = 0; s < Slots; s++) if (same_word[s]) last &= ~older_i[s];
      for (int s = 0; s < Slots; s++) if (last[s]) store |= accesses_i[s];

      // Both accesses are aligned, so the larger covers all of the smaller or none of it.
      offset = load_i.req.addr[2:0] ^ store.req.addr[2:0];
      forwards_o = store.req.op == OpStore && store.payload == load_i.payload &&
          store.req.size >= load_i.req.size && offset >> store.req.size == '0;
      data_o = store.req.data >> {offset, 3'b0} & size_mask(load_i.req.size);
    end
  end

endmodule
