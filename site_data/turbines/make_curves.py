"""Write the examples' power and thrust tables, for turbines whose papers give only their ratings.

Power follows Eqs. 5 to 8 of Li et al. 2024. The thrust coefficient is assumed: 0.8 up to rated wind
speed, and falling with its cube above.
"""

from pathlib import Path

import numpy as np

#: Rated power in kW, and cut-in, rated and cut-out wind speeds in m/s.
TURBINES = {"3.6MW": (3600, 4, 13, 25), "3.45MW": (3450, 3, 12.5, 25), "3MW": (3000, 3, 13, 25)}

if __name__ == "__main__":
    for name, (rated_kw, cut_in, rated, cut_out) in TURBINES.items():
        middle = (cut_in + rated) / 2
        parabola = np.polyfit([cut_in, middle, rated], [0, (middle / rated) ** 3, 1], 2)
        lines = ["wind_speed,power_kw,thrust_coefficient"]
        for speed in np.arange(cut_in, cut_out + 0.1, 0.5):
            share = np.clip(np.polyval(parabola, min(speed, rated)), 0, 1)
            lines.append(f"{speed:g},{rated_kw * share:.1f},{0.8 * min(rated / speed, 1) ** 3:.3f}")
        (Path(__file__).parent / f"{name}.csv").write_text("\n".join(lines) + "\n")
