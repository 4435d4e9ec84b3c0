# Times netlist.v in the working folder. Lines that start with RESULT are for flow.py.
read_liberty cells.lib
foreach library [glob macros/*.lib] { read_liberty $library }
set_cmd_units -time ns -capacitance pF
read_verilog netlist.v
link_design txc_top
read_sdc constraints.sdc

# OpenSTA calls an endpoint that is tied to a constant unconstrained too.
proc is_constant {name} {
  return [expr {[sta::pin_sim_logic_value [sta::find_pin $name]] ne "X"}]
}

if {![check_setup -verbose -loops -no_clock -no_input_delay -no_output_delay]} {
  puts "Error: the design has a combinational loop, or a flop or a port with no constraint"
}
check_setup -verbose -unconstrained_endpoints > unconstrained.txt
foreach line [split [read [open unconstrained.txt]] \n] {
  if {[regexp {^  (\S+)$} $line -> name] && ![is_constant $name]} {
    puts "Error: the endpoint $name is unconstrained"
  }
}

report_checks -sort_by_slack -group_count 1000 -format end -digits 3 > endpoints.txt
report_checks -sort_by_slack -fields {slew} -digits 3 > critical_path.txt

set_power_activity -global -activity 0.1 -duty 0.5
report_power -digits 4 > power.txt

puts "RESULT period [get_property [get_clocks *] period]"
