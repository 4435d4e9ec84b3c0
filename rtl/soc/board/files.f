txc_axi_ram.sv
txc_ecp5_clock.sv
txc_ulx3s.sv
