// Block RAM for txc_soc's AXI4 port, with 64-bit data. It serves one burst at a time, and takes
// just what txc_top sends: a burst of whole words, or a single narrow beat.
module txc_axi_ram
  import txc_pkg::*;
#(
    parameter int Bytes = 256 << 10,  // a power of two; higher address bits are ignored
    parameter string Image = "image.hex"  // its first contents, a word to a line
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low; it leaves the contents as they are

    // AXI4
    input logic axi_arvalid_i,
    output logic axi_arready_o,
    input axi_id_t axi_arid_i,
    input addr_t axi_araddr_i,
    input logic [7:0] axi_arlen_i,

    output logic axi_rvalid_o,
    input logic axi_rready_i,
    output axi_id_t axi_rid_o,
    output logic [63:0] axi_rdata_o,
    output logic axi_rlast_o,

    input logic axi_awvalid_i,
    output logic axi_awready_o,
    input axi_id_t axi_awid_i,
    input addr_t axi_awaddr_i,

    input logic axi_wvalid_i,
    output logic axi_wready_o,
    input logic [63:0] axi_wdata_i,
    input logic [7:0] axi_wstrb_i,
    input logic axi_wlast_i,

    output logic axi_bvalid_o,
    input logic axi_bready_i,
    output axi_id_t axi_bid_o
);

  localparam int Words = Bytes / 8;
  typedef logic [$clog2(Words)-1:0] index_t;

  typedef enum logic [2:0] {
    Idle,
    Fetching,   // a burst's first word
    Reading,
    Writing,
    Confirming
  } state_e;

  state_e state_q;
  axi_id_t id_q;
  index_t index_q;  // of the next word to read or write
  logic [7:0] beats_q;  // of a read, after this one
  logic reads, writes;

  assign axi_awready_o = state_q == Idle;
  assign axi_arready_o = state_q == Idle && !axi_awvalid_i;
  assign axi_wready_o = state_q == Writing;
  assign {axi_bvalid_o, axi_bid_o} = {state_q == Confirming, id_q};
  assign {axi_rvalid_o, axi_rid_o, axi_rlast_o} = {state_q == Reading, id_q, beats_q == '0};

  assign reads = state_q == Fetching || (axi_rvalid_o && axi_rready_i);
  assign writes = axi_wvalid_i && axi_wready_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      {id_q, index_q, beats_q} <= '0;
    end else begin
      if (reads || writes) index_q <= index_q + 1'b1;
      unique case (state_q)
        Idle: begin
          if (axi_awvalid_i) begin
            state_q <= Writing;
            {id_q, index_q} <= {axi_awid_i, index_t'(axi_awaddr_i / 8)};
          end else if (axi_arvalid_i) begin
            state_q <= Fetching;
            {id_q, index_q, beats_q} <= {axi_arid_i, index_t'(axi_araddr_i / 8), axi_arlen_i};
          end
        end
        Fetching: state_q <= Reading;
        Reading: begin
          if (axi_rready_i) beats_q <= beats_q - 1'b1;
          if (axi_rready_i && axi_rlast_o) state_q <= Idle;
        end
        Writing:  if (writes && axi_wlast_i) state_q <= Confirming;
        default:  if (axi_bready_i) state_q <= Idle;
      endcase
    end
  end

  logic [63:0] words[Words];

  initial $readmemh(Image, words);

  always_ff @(posedge clk_i) begin
    if (reads) axi_rdata_o <= words[index_q];
    for (int lane = 0; lane < 8; lane++) begin
      if (writes && axi_wstrb_i[lane]) words[index_q][8*lane+:8] <= axi_wdata_i[8*lane+:8];
    end
  end

endmodule
