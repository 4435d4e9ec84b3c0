// The AXI port keeps the handshake rules with any memory, if its clients hold still until served.
// The last client is a narrow one.
module txc_axi_proof
  import txc_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  int DataBits = 128,
    localparam int Clients  = 3
) (
    input logic                     clk_i,
    input logic       [Clients-1:0] reads_i,
    input logic       [Clients-1:0] writes_i,
    input axi_addrs_t               any_addrs_i,
    input line_data_t               any_data_i,
    input axi_in_t                  axi_i,
    input logic                     stall_read_i,
    input logic                     stall_write_i
);

  function automatic cfg_t configured();
    cfg_t cfg = DefaultCfg;
    cfg.axi_data_bits = DataBits;
    return cfg;
  endfunction

  typedef logic [$bits(axi_id_t)+$bits(addr_t)+$bits(axi_shape_t)-1:0] request_t;

  function automatic request_t ar_of(axi_out_t out);
    return {out.arid, out.araddr, out.arshape};
  endfunction

  function automatic request_t aw_of(axi_out_t out);
    return {out.awid, out.awaddr, out.awshape};
  endfunction

  logic rst_ni;
  axi_addrs_t addrs[Clients];
  line_data_t data[Clients];
  logic [Clients-1:0] reading_q, writing_q, read_sent, write_sent;
  axi_out_t axi, axi_q;
  logic [DataBits-1:0] wdata, wdata_q;
  logic [DataBits/8-1:0] wstrb, wstrb_q;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_axi_port #(
      .Cfg(configured()),
      .Clients(Clients),
      .LineClients(Clients - 1),
      .NarrowBytes(2)
  ) u_dut (
      .addrs_i(addrs),
      .data_i(data),
      .want_read_i(reading_q),
      .read_sent_o(read_sent),
      .beat_valid_o(),
      .want_write_i(writing_q),
      .write_sent_o(write_sent),
      .write_confirmed_o(),
      .axi_o(axi),
      .axi_wdata_o(wdata),
      .axi_wstrb_o(wstrb),
      .write_error_o(),
      .write_error_addr_o(),
      .*
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {reading_q, writing_q} <= '0;
    else
      {reading_q, writing_q} <= {
        (reading_q | reads_i) & ~read_sent, (writing_q | writes_i) & ~write_sent
      };
  end

  for (genvar c = 0; c < Clients; c++) begin : g_client
    axi_addrs_t addrs_q;
    line_data_t data_q;

    assign addrs[c] = addrs_q;
    assign data[c]  = data_q;

    always_ff @(posedge clk_i) begin
      if (!reading_q[c]) addrs_q.read <= any_addrs_i.read;
      if (!writing_q[c]) {addrs_q.write, data_q} <= {any_addrs_i.write, any_data_i};
    end
  end

  // What memory has seen of the write that is under way.
  logic ar_stalled_q, aw_stalled_q, w_stalled_q, addressed_q, addressed, begun_q;
  logic [3:0] beats_q, beats;
  int length;

  assign length = int'(axi.awshape.len) + 1;
  assign addressed = addressed_q || (axi.awvalid && axi_i.awready);
  assign beats = beats_q + 4'(axi.wvalid && axi_i.wready);

  always_ff @(posedge clk_i) begin
    axi_q <= axi;
    wdata_q <= wdata;
    wstrb_q <= wstrb;
    ar_stalled_q <= axi.arvalid && !axi_i.arready;
    aw_stalled_q <= axi.awvalid && !axi_i.awready;
    w_stalled_q <= axi.wvalid && !axi_i.wready;
    begun_q <= (axi.awvalid || axi.wvalid) && write_sent == '0;
    addressed_q <= rst_ni && write_sent == '0 && addressed;
    beats_q <= rst_ni && write_sent == '0 ? beats : '0;
  end

  always_comb begin
    quiet_in_reset : assert (rst_ni || !(axi.arvalid || axi.awvalid || axi.wvalid));
    if (rst_ni) begin
      if (ar_stalled_q) ar_holds : assert (axi.arvalid && ar_of(axi) == ar_of(axi_q));
      if (aw_stalled_q) aw_holds : assert (axi.awvalid && aw_of(axi) == aw_of(axi_q));
      if (w_stalled_q)
        w_holds :
        assert (axi.wvalid && {axi.wlast, wdata, wstrb} == {axi_q.wlast, wdata_q, wstrb_q});

      ar_waits_for_nothing : assert (axi.arvalid == (reading_q != '0));
      aw_waits_for_nothing : assert (axi.awvalid == (writing_q != '0 && !addressed_q));
      w_waits_for_nothing : assert (axi.wvalid == (writing_q != '0 && int'(beats_q) < length));

      reads_once : assert (read_sent == Clients'(axi.arvalid && axi_i.arready) << axi.arid);
      writes_once : assert (write_sent == Clients'(addressed && int'(beats) == length) << axi.awid);
      if (axi.arvalid) reads_its_line : assert (axi.araddr == addrs[2'(axi.arid)].read);
      if (axi.awvalid) writes_its_line : assert (axi.awaddr == addrs[2'(axi.awid)].write);
      if (axi.wvalid) begin
        ends_on_the_last_beat : assert (axi.wlast == (int'(beats_q) == length - 1));
        writes_its_data : assert (wdata == DataBits'(data[2'(axi.awid)] >> DataBits * beats_q));
      end
      if (begun_q) bursts_never_mix : assert (axi.awid == axi_q.awid && writing_q[2'(axi.awid)]);

      assert (begun_q || {addressed_q, beats_q} == '0);
      assert (int'(beats_q) == (u_dut.data_sent_q ? length : 0) + int'(u_dut.beat_q));
      assert (int'(beats_q) <= length);
      assert (u_dut.address_sent_q == addressed_q);

      data_goes_first : cover (write_sent != '0 && int'(beats_q) == length && aw_stalled_q);
      address_goes_first : cover (write_sent != '0 && addressed_q && w_stalled_q && &writing_q);
      a_narrow_write_ends : cover (write_sent[Clients-1] && w_stalled_q);
      a_read_stalls : cover (ar_stalled_q && read_sent != '0 && &reading_q);
    end
  end

endmodule
