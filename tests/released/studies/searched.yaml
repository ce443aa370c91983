name: Too many sets to rank them all
farm: {layout: {rows: 5, columns: 6}}
wakes: {direction_step_deg: 90}
strategies: [{name: seven, set_size: 7}]
