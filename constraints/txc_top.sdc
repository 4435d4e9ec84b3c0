# txc_top as a block of a larger chip.
#
# The clock and the reset are ideal, as their trees are built in layout.

set_units -time ns -capacitance pF

create_clock -name clk -period 5.0 [get_ports clk_i]
set_clock_transition 0.1 [get_clocks clk]
set_clock_uncertainty -setup 0.1 [get_clocks clk]

# Each input comes from a flop nearby, and each output goes to one. Reset ends on a clock edge.
set inputs [get_ports {rst_ni req_valid_i* req_i* fetch_i* device_i* dma_i* dma_resume_i axi_*_i*}]
set_input_delay 0.5 -clock clk $inputs
set_input_transition 0.15 $inputs

# The L2 uses what it reads from its data array only in the second cycle.
foreach macro [get_cells -quiet *u_l2.u_data.*] {
  set_multicycle_path 2 -setup -from $macro
  set_multicycle_path 1 -hold -from $macro
}

set_output_delay 0.5 -clock clk [all_outputs]
set_load 0.03 [all_outputs]
