# A bar with no notch, bent slowly between two anvils and a striker.
title: Three-point bending
analysis:
  geometry: plane_strain
  stop_at_force_fraction: 0.1
mesh:
  specimen: bend_bar
  length: 60
  width: 6
  thickness: 25
  notch_depth: 0
  span: 44
  striker_radius: 3
  anvil_radius: 3
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 70 GPa
    poisson_ratio: 0.33
    hardening: {law: swift, strength: 450 MPa, offset: 0.006, exponent: 0.09}
    fracture: {criterion: hosford_coulomb, a: 1.4, b: 0.3, c: 0.06}
    failure: {action: delete}
contact:
  striker: {displacement: {y: -12}, friction: 0.1}
