# A mill's schedule: high-carbon rod to 2 mm in nine passes, cooled before each die.
# The steel is a stand-in for a patented C82, whose flow stress grows exponentially with strain.
title: C82 rod, 5.5 to 2 mm in nine passes
analysis:
  geometry: axisymmetric
mesh:
  specimen: wire
  diameter: 5.5
materials:
  c82:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening:
      law: table
      points: [[0, 800], [0.01, 950], [0.02, 1053], [0.04, 1170], [0.07, 1244], [0.1, 1273],
               [0.15, 1296], [0.25, 1330], [0.5, 1416], [0.75, 1507], [1, 1605], [1.25, 1708],
               [1.5, 1818], [1.75, 1936], [2, 2060], [2.25, 2193], [2.5, 2335], [2.75, 2485],
               [3, 2646], [3.25, 2816], [3.5, 2998], [3.75, 3191]]
    lemaitre: {strength: 200, closure: 0.2, triaxiality_cutoff: -0.333, denominator: ko}
    failure: {critical: 0.1, action: none}  # gives damage_ratio, and keeps the wire whole
    thermal: {specific_heat: 470 J/(kg K), conductivity: 45 W/(m K)}
drawing:
  schedule: {final_diameter: 2, passes: 9, half_angle: 6, bearing_ratio: 0.3, entry_temperature: 30 °C}
  friction: 0.05
  line_speed: 10 m/s
