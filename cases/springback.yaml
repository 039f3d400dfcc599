# Load steps: a punch bends a strip between two rollers and is then taken away.
# The strip springs back; compare `middle.displacement_x` at the end of each step.
title: Three-point bending and springback
analysis:
  geometry: plane_strain
  thickness: 10
mesh:
  specimen: flat_bar           # it lies along y
  length: 24
  width: 2
  element_size: 0.25
  symmetry: false
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 1400, offset: 0.02, exponent: 0.12}
contact:
  punch: {shape: cylinder, centre: [-4, 0], radius: 3, friction: 0.1, displacement: {x: 2.5}}
  upper: {shape: cylinder, centre: [3, 9], radius: 2, friction: 0.1}
  lower: {shape: cylinder, centre: [3, -9], radius: 2, friction: 0.1}
steps:
  - {}                         # bends it, with what is given above
  - contact: {punch: null}     # lets it spring back
output:
  probes: {middle: [0, 0]}
