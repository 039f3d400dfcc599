# A grooved tube that is twisted and pulled at once. Its bottom is held.
# For tension alone, the geometry axisymmetric is far faster.
title: A tube in tension and torsion
analysis:
  geometry: solid
  stop_when_parted: true
mesh:
  specimen: tube
  diameter: 12
  thickness: 1
  parallel_length: 2
  shoulder_radius: 1.5
  grip_diameter: 14
  length: 8
  element_size: 0.25
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 70 GPa
    poisson_ratio: 0.33
    hardening: {law: swift, strength: 450 MPa, offset: 0.006, exponent: 0.09}
    fracture: {criterion: hosford_coulomb, a: 1.4, b: 0.6, c: 0.06}
    failure: {action: delete}
boundaries:
  top: {rotation: {y: 40}, displacement: {y: 0.5}}
