# The Taylor bar as a quarter of the solid, in hexahedra.
# It ends 21.4 mm long, with a foot of radius 7.2 mm; see `bounds` in summary.json.
title: Taylor bar, solid
analysis:
  geometry: solid
  duration: 80 us
mesh:
  specimen: cylinder
  diameter: 6.4
  height: 32.4
  element_size: 0.4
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
