// Connects txc_top's ports to the core units: each core to its own, the instruction caches and DMA
// to that of the I/O L1, and all of them to the device port. It builds only what is asked for.
module txc_ports
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    localparam int Cores = Cfg.cores,
    localparam int L1s = Cores + int'(has_io_l1(Cfg))
) (
    input logic clk_i,
    input logic rst_ni,

    // As on txc_top
    input logic [Cores-1:0] req_valid_i,
    output logic [Cores-1:0] req_ready_o,
    input core_req_t req_i[Cores],
    output logic [Cores-1:0] rsp_valid_o,
    output core_rsp_t rsp_o[Cores],
    output notice_t abort_o[Cores*Cfg.harts],
    input fetch_req_t fetch_i[Cores],
    output fetch_rsp_t fetch_o[Cores],
    output device_req_t device_o,
    input device_rsp_t device_i,
    input dma_req_t dma_i,
    output dma_rsp_t dma_o,
    output dma_trap_t dma_trap_o,
    input logic dma_resume_i,

    // Core units and thread units
    output logic [L1s-1:0] port_valid_o,
    input logic [L1s-1:0] port_ready_i,
    output core_req_t port_req_o[L1s],
    input logic [L1s-1:0] port_responds_i,
    input core_rsp_t port_rsp_i[L1s],
    input notice_t notices_i[L1s*Cfg.harts],
    input logic [L1s-1:0] device_valid_i,
    input core_req_t device_req_i[L1s],
    output device_result_t device_result_o[L1s],

    output logic idle_o  // no fetch and no DMA burst is in progress
);

  core_req_t device_req[Cores];
  device_result_t device_result[Cores];

  assign port_valid_o[Cores-1:0] = req_valid_i;
  assign req_ready_o = port_ready_i[Cores-1:0];
  assign rsp_valid_o = port_responds_i[Cores-1:0];

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign port_req_o[c] = req_i[c];
    assign rsp_o[c] = port_rsp_i[c];
    assign device_req[c] = device_req_i[c];
    assign device_result_o[c] = device_result[c];
  end

  for (genvar h = 0; h < Cores * Cfg.harts; h++) begin : g_hart
    assign abort_o[h] = notices_i[h];
  end

  if (has_io_l1(Cfg)) begin : g_io
    assign device_result_o[Cores] = '0;

    txc_io_unit #(
        .Cfg(Cfg)
    ) u_unit (
        .req_valid_o(port_valid_o[Cores]),
        .req_ready_i(port_ready_i[Cores]),
        .req_o(port_req_o[Cores]),
        .rsp_valid_i(port_responds_i[Cores]),
        .rsp_i(port_rsp_i[Cores]),
        .*
    );
  end else begin : g_no_io
    logic unused;
    assign unused = ^{clk_i, rst_ni, fetch_i[0], dma_i, dma_resume_i};
    assign fetch_o = '{default: fetch_rsp_t'(0)};
    assign {dma_o, dma_trap_o} = '0;
    assign idle_o = 1'b1;
  end

  if (Cfg.device_ranges != 0) begin : g_devices
    txc_device_port #(
        .Cfg(Cfg)
    ) u_port (
        .valid_i (device_valid_i[Cores-1:0]),
        .req_i   (device_req),
        .result_o(device_result),
        .*
    );
  end else begin : g_no_devices
    logic unused;
    assign unused = ^{device_i, device_valid_i, device_req[0]};
    assign device_o = '0;
    assign device_result = '{default: device_result_t'(0)};
  end

endmodule
