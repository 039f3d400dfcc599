# Forming: two rough platens press a steel cylinder to 40 % of its height.
# Friction holds its ends back, so it barrels, and its side rolls over onto the platens.
title: Upsetting with friction
analysis:
  geometry: axisymmetric
mesh:
  specimen: cylinder
  diameter: 10
  height: 15
  element_size: 0.3
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 900, offset: 0.005, exponent: 0.15}
contact:
  platen: {shape: plane, point: [0, 15], normal: [0, -1], friction: 0.2, displacement: {y: -9}}
  anvil: {shape: plane, point: [0, 0], normal: [0, 1], friction: 0.2}
