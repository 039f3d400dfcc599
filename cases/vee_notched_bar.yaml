# A round bar with a V-notch, whose crack starts near the root.
title: A V-notched round bar
analysis:
  geometry: axisymmetric
  stop_when_parted: true
mesh:
  specimen: round_bar
  length: 30
  diameter: 10
  notch_diameter: 7
  notch_angle: 60
  notch_radius: 0.3
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 950 MPa, offset: 0.008, exponent: 0.14}
    fracture: {criterion: rice_tracey, constant: 1.6}
    failure: {action: delete}
boundaries:
  top: {displacement: {y: 0.8}}  # half of the stroke
