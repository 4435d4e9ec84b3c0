"""Power and energy, from a workload's switching on a netlist."""
