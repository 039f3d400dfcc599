# Impact: a copper cylinder hits a rigid wall at 227 m/s and mushrooms.
# It ends 21.4 mm long, with a foot of radius 7.2 mm; see `bounds` in summary.json.
title: Taylor bar, axisymmetric
analysis:
  geometry: axisymmetric
  duration: 80 us
mesh:
  specimen: cylinder
  diameter: 6.4
  height: 32.4
  element_size: 0.2
materials:
  copper:
    density: 8930 kg/m^3
    young_modulus: 117 GPa
    poisson_ratio: 0.35
    hardening: {law: linear, yield_stress: 400, slope: 100}
boundaries:
  bottom: {fixed: [y]}         # a frictionless wall
initial_velocity:
  all: {y: -227 m/s}
