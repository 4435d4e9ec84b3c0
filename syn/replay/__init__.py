"""Records txc_top's ports in txsim, and replays them on netlists."""
