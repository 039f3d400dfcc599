# The small punch test of EN 10371: a ball is pushed through a clamped disc of 8 by 0.5 mm.
title: A small punch test
analysis:
  geometry: axisymmetric
  stop_at_force_fraction: 0.1
mesh:
  specimen: small_punch
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 950 MPa, offset: 0.008, exponent: 0.14}
    fracture: {criterion: rice_tracey, constant: 2.6}
    failure: {action: delete}
contact:
  punch: {displacement: {y: -2.2}, friction: 0.15}
  die: {friction: 0.15}
