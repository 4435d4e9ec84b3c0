// The AXI4-Lite manager. It makes one core's access at a time, and the next only once that has been
// answered, so devices see all accesses in one order. Eight bytes take two transfers, low half first.
module txc_device_port
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,  // the parameters of txc_top
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    // Core units
    input logic [Cores-1:0] valid_i,  // the cores that hold a load or a store for a device
    input core_req_t req_i[Cores],  // each core's access, which stays until it is done
    output device_result_t result_o[Cores],  // its outcome

    output device_req_t device_o,  // to the devices
    input  device_rsp_t device_i   // from the devices
);

  logic [index_bits(Cores)-1:0] core;
  core_req_t req;
  logic busy, reads, writes, upper, answered, error, done;
  logic address_sent_q, data_sent_q;
  logic second_q;  // the low half of eight bytes is done
  logic [31:0] low_half_q;
  addr_t addr;
  word_t lanes, loaded;
  bytes_t strobes;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (valid_i),
      .able_i ('1),
      .valid_o(busy),
      .pick_o (core),
      .take_i (done)
  );

  assign req = req_i[core];
  assign reads = busy && req.op == OpLoad;
  assign writes = busy && req.op != OpLoad;
  assign addr = req.addr | addr_t'({second_q, 2'b0});
  assign upper = addr[2];
  assign lanes = req.data << {req.addr[2:0], 3'b0};
  assign strobes = bytes_of(req);

  assign device_o = '{
          awvalid: writes && !address_sent_q,
          awaddr: addr,
          awprot: 3'(Cfg.axi_prot),
          wvalid: writes && !data_sent_q,
          wdata: upper ? lanes[63:32] : lanes[31:0],
          wstrb: upper ? strobes[7:4] : strobes[3:0],
          bready: 1'b1,
          arvalid: reads && !address_sent_q,
          araddr: addr,
          arprot: 3'(Cfg.axi_prot),
          rready: 1'b1
      };

  assign answered = device_i.rvalid || device_i.bvalid;
  assign error = (device_i.rvalid ? device_i.rresp : device_i.bresp) != RespOkay;
  assign done = answered && (error || req.size != 2'd3 || second_q);
  assign loaded = second_q ? {device_i.rdata, low_half_q} :
      word_t'(device_i.rdata) >> {req.addr[1:0], 3'b0} & size_mask(
      req.size
  );

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign result_o[c] = '{
            done: done && int'(core) == c,
            error: error,
            data: reads && !error ? loaded : '0
        };
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {address_sent_q, data_sent_q, second_q} <= '0;
    end else if (answered) begin
      {address_sent_q, data_sent_q, second_q} <= {2'b00, !done};
    end else begin
      if (reads ? device_i.arready : writes && device_i.awready) address_sent_q <= 1'b1;
      if (writes && device_i.wready) data_sent_q <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) if (device_i.rvalid) low_half_q <= device_i.rdata;

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    response_was_asked_for : assert (!answered || address_sent_q);
  end
`endif

endmodule
