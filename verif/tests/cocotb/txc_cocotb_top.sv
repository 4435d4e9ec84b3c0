// A small txc_top with a name for each signal of its AXI ports, as cocotbext-axi needs. It has one
// core.
module txc_cocotb_top
  import txc_pkg::*;
  import txc_io_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    // Memory
    output logic memory_awvalid,
    input logic memory_awready,
    output logic [7:0] memory_awid,
    output logic [31:0] memory_awaddr,
    output logic [7:0] memory_awlen,
    output logic [2:0] memory_awsize,
    output logic [1:0] memory_awburst,
    output logic memory_wvalid,
    input logic memory_wready,
    output logic [63:0] memory_wdata,
    output logic [7:0] memory_wstrb,
    output logic memory_wlast,
    input logic memory_bvalid,
    output logic memory_bready,
    input logic [7:0] memory_bid,
    input logic [1:0] memory_bresp,
    output logic memory_arvalid,
    input logic memory_arready,
    output logic [7:0] memory_arid,
    output logic [31:0] memory_araddr,
    output logic [7:0] memory_arlen,
    output logic [2:0] memory_arsize,
    output logic [1:0] memory_arburst,
    input logic memory_rvalid,
    output logic memory_rready,
    input logic [7:0] memory_rid,
    input logic [63:0] memory_rdata,
    input logic [1:0] memory_rresp,
    input logic memory_rlast,

    // Devices
    output logic device_awvalid,
    output logic [31:0] device_awaddr,
    output logic [2:0] device_awprot,
    output logic device_wvalid,
    output logic [31:0] device_wdata,
    output logic [3:0] device_wstrb,
    output logic device_bready,
    output logic device_arvalid,
    output logic [31:0] device_araddr,
    output logic [2:0] device_arprot,
    output logic device_rready,
    input logic device_awready,
    input logic device_wready,
    input logic device_bvalid,
    input logic [1:0] device_bresp,
    input logic device_arready,
    input logic device_rvalid,
    input logic [31:0] device_rdata,
    input logic [1:0] device_rresp,

    // DMA
    input logic dma_awvalid,
    output logic dma_awready,
    input logic [7:0] dma_awid,
    input logic [31:0] dma_awaddr,
    input logic [7:0] dma_awlen,
    input logic [2:0] dma_awsize,
    input logic [1:0] dma_awburst,
    input logic dma_wvalid,
    output logic dma_wready,
    input logic [63:0] dma_wdata,
    input logic [7:0] dma_wstrb,
    input logic dma_wlast,
    output logic dma_bvalid,
    input logic dma_bready,
    output logic [7:0] dma_bid,
    output logic [1:0] dma_bresp,
    input logic dma_arvalid,
    output logic dma_arready,
    input logic [7:0] dma_arid,
    input logic [31:0] dma_araddr,
    input logic [7:0] dma_arlen,
    input logic [2:0] dma_arsize,
    input logic [1:0] dma_arburst,
    output logic dma_rvalid,
    input logic dma_rready,
    output logic [7:0] dma_rid,
    output logic [63:0] dma_rdata,
    output logic [1:0] dma_rresp,
    output logic dma_rlast,

    // The core
    input logic valid_i,
    output logic ready_o,
    input op_e op_i,
    input addr_t addr_i,
    input word_t data_i,
    output logic answered_o,
    output status_e status_o,
    output word_t data_o
);

  localparam settings_t Settings = '{retry_delay: 16, dptm: 0, sched: 0, default: 0};

  core_req_t req_i[1];
  core_rsp_t rsp_o[1];
  device_req_t device_o;
  device_rsp_t device_i;
  dma_req_t dma_i;
  dma_rsp_t dma_o;

  assign req_i[0] = '{
          intent: IntentFresh,
          op: op_i,
          size: 3,
          addr: addr_i,
          data: data_i,
          default: 0
      };
  assign {status_o, data_o} = {rsp_o[0].status, rsp_o[0].data};

  // In the order of the structs' fields
  assign {device_awvalid, device_awaddr, device_awprot, device_wvalid, device_wdata, device_wstrb,
          device_bready, device_arvalid, device_araddr, device_arprot, device_rready} = device_o;
  assign device_i = {
    device_awready,
    device_wready,
    device_bvalid,
    device_bresp,
    device_arready,
    device_rvalid,
    device_rdata,
    device_rresp
  };
  assign dma_i = {
    dma_awvalid,
    dma_awid,
    dma_awaddr,
    dma_awlen,
    dma_awsize,
    dma_awburst,
    dma_wvalid,
    dma_wdata,
    dma_wstrb,
    dma_wlast,
    dma_bready,
    dma_arvalid,
    dma_arid,
    dma_araddr,
    dma_arlen,
    dma_arsize,
    dma_arburst,
    dma_rready
  };
  assign {dma_awready, dma_wready, dma_bvalid, dma_bid, dma_bresp, dma_arready, dma_rvalid, dma_rid,
          dma_rdata, dma_rresp, dma_rlast} = dma_o;

  txc_top #(
      .Protocol(BestEffort),
      .Cores(1),
      .L1Sets(2),
      .L1Ways(2),
      .L1Mshrs(2),
      .L1Writebacks(1),
      .L2Sets(2),
      .L2Ways(2),
      .Trackers(2),
      .AxiDataBits(64),
      .WriteBuffer(2),
      .DeviceRanges(1),
      .DmaPort(1)
  ) u_top (
      .settings_i(Settings),
      .stall_i('0),
      .req_valid_i(valid_i),
      .req_ready_o(ready_o),
      .rsp_valid_o(answered_o),
      .fetch_i('{default: fetch_req_t'(0)}),
      .dma_resume_i(1'b0),
      .axi_awvalid_o(memory_awvalid),
      .axi_awready_i(memory_awready),
      .axi_awid_o(memory_awid),
      .axi_awaddr_o(memory_awaddr),
      .axi_awlen_o(memory_awlen),
      .axi_awsize_o(memory_awsize),
      .axi_awburst_o(memory_awburst),
      .axi_wvalid_o(memory_wvalid),
      .axi_wready_i(memory_wready),
      .axi_wdata_o(memory_wdata),
      .axi_wstrb_o(memory_wstrb),
      .axi_wlast_o(memory_wlast),
      .axi_bvalid_i(memory_bvalid),
      .axi_bready_o(memory_bready),
      .axi_bid_i(memory_bid),
      .axi_bresp_i(memory_bresp),
      .axi_arvalid_o(memory_arvalid),
      .axi_arready_i(memory_arready),
      .axi_arid_o(memory_arid),
      .axi_araddr_o(memory_araddr),
      .axi_arlen_o(memory_arlen),
      .axi_arsize_o(memory_arsize),
      .axi_arburst_o(memory_arburst),
      .axi_rvalid_i(memory_rvalid),
      .axi_rready_o(memory_rready),
      .axi_rid_i(memory_rid),
      .axi_rdata_i(memory_rdata),
      .axi_rresp_i(memory_rresp),
      .axi_rlast_i(memory_rlast),
      .axi_ruser_i('0),
      .abort_o(),
      .fetch_o(),
      .dma_trap_o(),
      .axi_arcache_o(),
      .axi_arprot_o(),
      .axi_awcache_o(),
      .axi_awprot_o(),
      .axi_wuser_o(),
      .write_error_o(),
      .write_error_addr_o(),
      .read_error_o(),
      .read_error_addr_o(),
      .idle_o(),
      .*
  );

endmodule
