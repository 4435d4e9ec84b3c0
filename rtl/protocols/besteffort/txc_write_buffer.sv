// A transaction's stores: an entry for each aligned block of `EntryBytes`, in the order of the first
// store to it.
//
// The buffer follows the L1's pipeline. The lookup stage searches and updates the tags, which are
// flops, with a bit for each half of a word. The words and their byte masks are an SRAM, which the
// lookup stage reads and the data stage writes.
module txc_write_buffer
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  int Entries    = 32,
    parameter  int EntryBytes = 32,
    parameter  int Granule    = 4,
    localparam int Words      = EntryBytes / 8,
    localparam int CountBits  = $clog2(Entries + 1)
) (
    input logic clk_i,
    input logic clear_i,

    // Lookup stage
    input logic search_i,
    input logic again_i,  // the last cycle searched for the same word, and stored nothing
    input addr_t addr_i,
    output bytes_t bytes_o,  // the buffered bytes of the word at `addr_i`
    output logic slow_o,  // `bytes_o` is known only in a third lookup
    output marks_t granules_o,  // the granules of that word's line that have buffered bytes
    output logic [Entries-1:0] in_line_o,  // the entries of that line
    output logic full_o,  // a store to that word would find no room
    input bytes_t store_i,  // the bytes that the access stores

    // Data stage
    output bytes_t word_bytes_o,  // the bytes of `word_o` that are buffered
    output word_t  word_o,
    input  word_t  word_i,

    // For a commit to go through the entries
    output logic [CountBits-1:0] count_o,
    input logic [CountBits-1:0] cursor_i,
    output addr_t cursor_addr_o,  // the start of the entry's block
    output logic [Words-1:0] cursor_words_o  // its words that have buffered bytes
);

  localparam int BlockBits = $clog2(EntryBytes);
  localparam int LineWords = LineBits / 64;

  typedef logic [index_bits(Entries)-1:0] index_t;
  typedef logic [index_bits(Entries*Words)-1:0] row_t;
  typedef logic [1:0] halves_t;

  typedef struct packed {
    logic [AddrBits-1:BlockBits] block;
    halves_t [Words-1:0] halves;  // the halves of each word that have buffered bytes
    logic ragged;  // a store has written only part of a half
  } tag_t;

  function automatic addr_t start_of(tag_t tag);
    return {tag.block, BlockBits'(0)};
  endfunction

  function automatic bytes_t bytes_in(halves_t halves);
    return {{4{halves[1]}}, {4{halves[0]}}};
  endfunction

  // ---- Search

  tag_t tags[Entries], found;
  index_t index;
  halves_t [LineWords-1:0] line_halves;
  logic hit;

  // A block that is not found would take the next entry.
  always_comb begin
    {hit, found, in_line_o, line_halves, granules_o} = '0;
    index = index_t'(count_o);
    if (search_i) begin
      for (int e = 0; e < Entries; e++) begin
        if (CountBits'(e) < count_o && line_of(start_of(tags[e])) == line_of(addr_i)) begin
          in_line_o[e] = 1'b1;
          line_halves |= (2 * LineWords)'(tags[e].halves) << {word_in_line(
              start_of(tags[e])
          ), 1'b0};
          if (tags[e].block == addr_i[AddrBits-1:BlockBits]) begin
            hit = 1'b1;
            found |= tags[e];
            index = index_t'(e);
          end
        end
      end
      for (int w = 0; w < LineWords; w++)
      granules_o |= marks_of(word_index_t'(w), bytes_in(line_halves[w]), Granule);
    end
  end

  int word;  // within the block
  halves_t halves;

  // Only the SRAM knows which bytes of a ragged word are buffered, and it tells too late to use.
  bytes_t bytes_q;
  logic again_q, has_bytes;

  always_ff @(posedge clk_i) {again_q, bytes_q} <= {again_i, word_bytes_o};

  assign word = int'(word_in_line(addr_i)) % Words;
  assign halves = found.halves[word];
  assign has_bytes = again_i && again_q;
  assign slow_o = found.ragged && halves != '0 && !has_bytes;
  assign bytes_o = !found.ragged ? bytes_in(halves) : has_bytes ? bytes_q : '0;
  assign full_o = !hit && count_o == CountBits'(Entries);

  // ---- Store

  tag_t stored;
  halves_t touched;

  assign touched = {|store_i[7:4], |store_i[3:0]};

  always_comb begin
    stored = found;
    stored.block = addr_i[AddrBits-1:BlockBits];
    stored.halves[word] |= touched;
    stored.ragged |= store_i != bytes_in(touched);
  end

  for (genvar e = 0; e < Entries; e++) begin : g_entry
    tag_t tag_q;
    assign tags[e] = tag_q;
    always_ff @(posedge clk_i) if (store_i != '0 && index == index_t'(e)) tag_q <= stored;
  end

  row_t row, row_q;
  bytes_t store_q, row_bytes;
  logic read_q;

  assign row = row_t'(int'(index) * Words + word);
  assign word_bytes_o = read_q ? row_bytes : '0;  // else the row is an earlier transaction's

  always_ff @(posedge clk_i) begin
    if (clear_i) count_o <= '0;
    else if (store_i != '0 && !hit) count_o <= count_o + 1'b1;
    read_q  <= halves != '0;
    store_q <= store_i;
    row_q   <= row;
  end

  txc_bypass_sram #(
      .Depth(Entries * Words),
      .Width($bits(bytes_t) + $bits(word_t))
  ) u_words (
      .clk_i,
      .read_i       (halves != '0),
      .read_index_i (row),
      .read_data_o  ({row_bytes, word_o}),
      .write_i      (store_q != '0),
      .write_index_i(row_q),
      .write_data_i ({word_bytes_o | store_q, word_i})
  );

  // ---- The commit's cursor

  tag_t at_cursor;

  assign at_cursor = tags[index_t'(cursor_i)];
  assign cursor_addr_o = start_of(at_cursor);

  for (genvar w = 0; w < Words; w++) begin : g_word
    assign cursor_words_o[w] = at_cursor.halves[w] != '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    stores_only_with_room : assert (store_i == '0 || !full_o);
  end
`endif

endmodule
