// Copies memory through txc_top's coherent AXI4 port, one word of 8 bytes at a time.
module txc_dma_engine
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_soc_pkg::*;
(
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  register_access_t        access_i,  // to a dma_register_e
    output logic             [31:0] data_o,    // what a read returns

    output dma_req_t axi_o,  // to txc_top
    input  dma_rsp_t axi_i,  // from txc_top
    output logic     busy_o  // a copy is in progress
);

  localparam logic [1:0] BurstIncr = 1;

  logic [31:3] source_q, target_q;
  logic [31:0] words_q;
  word_t word_q;
  logic arvalid_q, awvalid_q, wvalid_q, failed_q, sets, fails;

  assign busy_o = words_q != '0;
  assign sets = access_i.writes && !busy_o;
  assign fails = (axi_i.rvalid && axi_i.rresp != RespOkay) ||
      (axi_i.bvalid && axi_i.bresp != RespOkay);

  always_comb begin
    unique case (access_i.index)
      DmaSource: data_o = {source_q, 3'b0};
      DmaTarget: data_o = {target_q, 3'b0};
      DmaWords:  data_o = words_q;
      DmaFailed: data_o = 32'(failed_q);
      default:   data_o = '0;
    endcase
  end

  assign axi_o = '{
          arvalid: arvalid_q,
          araddr: addr_t'({source_q, 3'b0}),
          arsize: 3'd3,
          arburst: BurstIncr,
          rready: 1'b1,
          awvalid: awvalid_q,
          awaddr: addr_t'({target_q, 3'b0}),
          awsize: 3'd3,
          awburst: BurstIncr,
          wvalid: wvalid_q,
          wdata: word_q,
          wstrb: '1,
          wlast: 1'b1,
          bready: 1'b1,
          default: '0
      };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {source_q, target_q, words_q, arvalid_q, awvalid_q, wvalid_q, failed_q} <= '0;
    end else begin
      if (axi_i.arready) arvalid_q <= 1'b0;
      if (axi_i.awready) awvalid_q <= 1'b0;
      if (axi_i.wready) wvalid_q <= 1'b0;

      if (fails) begin
        {words_q, failed_q} <= {32'd0, 1'b1};
      end else if (axi_i.rvalid) begin
        {awvalid_q, wvalid_q} <= '1;
      end else if (axi_i.bvalid) begin
        {source_q, target_q, words_q} <= {source_q + 1'b1, target_q + 1'b1, words_q - 1'b1};
        arvalid_q <= words_q != 32'd1;
      end

      if (sets && access_i.index == DmaSource) source_q <= access_i.data[31:3];
      if (sets && access_i.index == DmaTarget) target_q <= access_i.data[31:3];
      if (sets && access_i.index == DmaWords)
        {words_q, arvalid_q, failed_q} <= {access_i.data, access_i.data != '0, 1'b0};
    end
  end

  always_ff @(posedge clk_i) begin
    if (axi_i.rvalid) word_q <= axi_i.rdata;
  end

endmodule
