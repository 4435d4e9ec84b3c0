// The AXI4-Lite subordinate for all devices. It makes each transfer one access to a register. An
// address that no device has is a DECERR, and a write of less than a word a SLVERR.
module txc_device_bus
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_soc_pkg::*;
#(
    localparam int Devices = 1 << $bits(device_e)
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  device_req_t axi_i,  // from txc_top
    output device_rsp_t axi_o,  // to txc_top

    output register_access_t access_o[Devices],  // by device_e
    input logic [31:0] data_i[Devices]  // what each device's register holds
);

  localparam logic [1:0] RespDecErr = 3;

  logic bvalid_q, rvalid_q, free, writes, reads, exists;
  logic [1:0] resp, resp_q;
  logic [31:0] rdata_q;
  addr_t addr;
  device_e device;

  assign free   = !bvalid_q && !rvalid_q;
  assign writes = free && axi_i.awvalid && axi_i.wvalid;
  assign reads  = free && axi_i.arvalid && !writes;
  assign addr   = writes ? axi_i.awaddr : axi_i.araddr;
  assign device = device_e'(addr[12+:$bits(device_e)]);
  assign exists = addr - addr_t'(DeviceBase) < addr_t'(Devices << 12);
  assign resp   = !exists ? RespDecErr : writes && axi_i.wstrb != '1 ? RespSlvErr : RespOkay;

  for (genvar d = 0; d < Devices; d++) begin : g_device
    logic chosen;
    assign chosen = device == device_e'(d) && resp == RespOkay;
    assign access_o[d] = '{
            reads: reads && chosen,
            writes: writes && chosen,
            index: addr[11:2],
            data: axi_i.wdata
        };
  end

  assign axi_o = '{
          awready: writes,
          wready: writes,
          bvalid: bvalid_q,
          bresp: resp_q,
          arready: reads,
          rvalid: rvalid_q,
          rdata: rdata_q,
          rresp: resp_q
      };

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {bvalid_q, rvalid_q} <= '0;
    end else begin
      bvalid_q <= writes || (bvalid_q && !axi_i.bready);
      rvalid_q <= reads || (rvalid_q && !axi_i.rready);
    end
  end

  always_ff @(posedge clk_i) begin
    if (writes || reads) {resp_q, rdata_q} <= {resp, data_i[device]};
  end

endmodule
