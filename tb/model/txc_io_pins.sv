// Carries txc_top's optional ports to and from the testbench, which has a word for each field. The
// words are in the order of IoInputs and IoOutputs in pins.hpp. The inputs pass through a register.
module txc_io_pins
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_address_pkg::*;
#(
    parameter int Cores = 1,
    parameter int Words = 1
) (
    input logic clk_i,

    input  logic [63:0] words_i[Words],
    output logic [63:0] words_o[Words],

    output fetch_req_t fetch_i[Cores],
    input fetch_rsp_t fetch_o[Cores],
    input device_req_t device_o,
    output device_rsp_t device_i,
    output dma_req_t dma_i,
    input dma_rsp_t dma_o,
    input dma_trap_t dma_trap_o,
    output logic dma_resume_i
);

  // [[[cog sv.pin_counts("fetch_req_t", "fetch_rsp_t", "device_req_t", "device_rsp_t") ]]]
  localparam int FetchReqWords = 3;
  localparam int FetchRspWords = 4;
  localparam int DeviceReqWords = 11;
  localparam int DeviceRspWords = 8;
  // [[[end]]]
  // [[[cog sv.pin_counts("dma_req_t", "dma_rsp_t", "dma_trap_t") ]]]
  localparam int DmaReqWords = 18;
  localparam int DmaRspWords = 11;
  localparam int DmaTrapWords = 2;
  // [[[end]]]

  localparam int Resume = DeviceRspWords + DmaReqWords;
  localparam int Trap = DeviceReqWords + DmaRspWords;

  always_ff @(posedge clk_i) begin
    // [[[cog sv.pins_from_words("device_i", "device_rsp_t", "0") ]]]
    device_i.awready <= $bits(device_i.awready)'(words_i[0+0]);
    device_i.wready <= $bits(device_i.wready)'(words_i[0+1]);
    device_i.bvalid <= $bits(device_i.bvalid)'(words_i[0+2]);
    device_i.bresp <= $bits(device_i.bresp)'(words_i[0+3]);
    device_i.arready <= $bits(device_i.arready)'(words_i[0+4]);
    device_i.rvalid <= $bits(device_i.rvalid)'(words_i[0+5]);
    device_i.rdata <= $bits(device_i.rdata)'(words_i[0+6]);
    device_i.rresp <= $bits(device_i.rresp)'(words_i[0+7]);
    // [[[end]]]
    // [[[cog sv.pins_from_words("dma_i", "dma_req_t", "DeviceRspWords") ]]]
    dma_i.awvalid <= $bits(dma_i.awvalid)'(words_i[DeviceRspWords+0]);
    dma_i.awid <= $bits(dma_i.awid)'(words_i[DeviceRspWords+1]);
    dma_i.awaddr <= widened(32'(words_i[DeviceRspWords+2]));
    dma_i.awlen <= $bits(dma_i.awlen)'(words_i[DeviceRspWords+3]);
    dma_i.awsize <= $bits(dma_i.awsize)'(words_i[DeviceRspWords+4]);
    dma_i.awburst <= $bits(dma_i.awburst)'(words_i[DeviceRspWords+5]);
    dma_i.wvalid <= $bits(dma_i.wvalid)'(words_i[DeviceRspWords+6]);
    dma_i.wdata <= $bits(dma_i.wdata)'(words_i[DeviceRspWords+7]);
    dma_i.wstrb <= $bits(dma_i.wstrb)'(words_i[DeviceRspWords+8]);
    dma_i.wlast <= $bits(dma_i.wlast)'(words_i[DeviceRspWords+9]);
    dma_i.bready <= $bits(dma_i.bready)'(words_i[DeviceRspWords+10]);
    dma_i.arvalid <= $bits(dma_i.arvalid)'(words_i[DeviceRspWords+11]);
    dma_i.arid <= $bits(dma_i.arid)'(words_i[DeviceRspWords+12]);
    dma_i.araddr <= widened(32'(words_i[DeviceRspWords+13]));
    dma_i.arlen <= $bits(dma_i.arlen)'(words_i[DeviceRspWords+14]);
    dma_i.arsize <= $bits(dma_i.arsize)'(words_i[DeviceRspWords+15]);
    dma_i.arburst <= $bits(dma_i.arburst)'(words_i[DeviceRspWords+16]);
    dma_i.rready <= $bits(dma_i.rready)'(words_i[DeviceRspWords+17]);
    // [[[end]]]
    dma_resume_i <= words_i[Resume][0];
  end

  // [[[cog sv.words_from_pins("device_o", "device_req_t", "0") ]]]
  assign words_o[0+0] = 64'(device_o.awvalid);
  assign words_o[0+1] = 64'(narrowed(device_o.awaddr));
  assign words_o[0+2] = 64'(device_o.awprot);
  assign words_o[0+3] = 64'(device_o.wvalid);
  assign words_o[0+4] = 64'(device_o.wdata);
  assign words_o[0+5] = 64'(device_o.wstrb);
  assign words_o[0+6] = 64'(device_o.bready);
  assign words_o[0+7] = 64'(device_o.arvalid);
  assign words_o[0+8] = 64'(narrowed(device_o.araddr));
  assign words_o[0+9] = 64'(device_o.arprot);
  assign words_o[0+10] = 64'(device_o.rready);
  // [[[end]]]
  // [[[cog sv.words_from_pins("dma_o", "dma_rsp_t", "DeviceReqWords") ]]]
  assign words_o[DeviceReqWords+0] = 64'(dma_o.awready);
  assign words_o[DeviceReqWords+1] = 64'(dma_o.wready);
  assign words_o[DeviceReqWords+2] = 64'(dma_o.bvalid);
  assign words_o[DeviceReqWords+3] = 64'(dma_o.bid);
  assign words_o[DeviceReqWords+4] = 64'(dma_o.bresp);
  assign words_o[DeviceReqWords+5] = 64'(dma_o.arready);
  assign words_o[DeviceReqWords+6] = 64'(dma_o.rvalid);
  assign words_o[DeviceReqWords+7] = 64'(dma_o.rid);
  assign words_o[DeviceReqWords+8] = 64'(dma_o.rdata);
  assign words_o[DeviceReqWords+9] = 64'(dma_o.rresp);
  assign words_o[DeviceReqWords+10] = 64'(dma_o.rlast);
  // [[[end]]]
  // [[[cog sv.words_from_pins("dma_trap_o", "dma_trap_t", "Trap") ]]]
  assign words_o[Trap+0] = 64'(dma_trap_o.valid);
  assign words_o[Trap+1] = 64'(narrowed(dma_trap_o.addr));
  // [[[end]]]

  for (genvar c = 0; c < Cores; c++) begin : g_core
    localparam int In = Resume + 1 + c * FetchReqWords;
    localparam int Out = Trap + DmaTrapWords + c * FetchRspWords;

    fetch_req_t request;

    assign fetch_i[c] = request;

    always_ff @(posedge clk_i) begin
      // [[[cog sv.pins_from_words("request", "fetch_req_t", "In") ]]]
      request.valid <= $bits(request.valid)'(words_i[In+0]);
      request.invalidate <= $bits(request.invalidate)'(words_i[In+1]);
      request.addr <= widened(32'(words_i[In+2]));
      // [[[end]]]
    end

    // [[[cog sv.words_from_pins("fetch_o[c]", "fetch_rsp_t", "Out") ]]]
    assign words_o[Out+0] = 64'(fetch_o[c].ready);
    assign words_o[Out+1] = 64'(fetch_o[c].valid);
    assign words_o[Out+2] = 64'(fetch_o[c].error);
    assign words_o[Out+3] = 64'(fetch_o[c].data);
    // [[[end]]]
  end

  for (genvar n = Trap + DmaTrapWords + Cores * FetchRspWords; n < Words; n++) begin : g_spare
    assign words_o[n] = '0;
  end

  always_ff @(posedge clk_i) begin
    device_address_is_mapped : assert (!device_o.arvalid || is_mapped(device_o.araddr));
  end

endmodule
