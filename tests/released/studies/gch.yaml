name: FLORIS itself
farm: {layout: {rows: 1, columns: 3, spacing_diameters: 5}, turbine: nrel_5MW}
wakes: {model: gch, engine: floris, direction_step_deg: 90}
strategies: [{name: one, set_size: 1}]
