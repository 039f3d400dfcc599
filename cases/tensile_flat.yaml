# The sheet specimen of ISO 6892, cut along the rolling direction of an anisotropic sheet.
# For another direction, turn axis_1 and give `symmetry: false`.
title: A standard flat tensile bar
analysis:
  geometry: solid
  stop_when_parted: true
mesh:
  specimen: flat_bar
  preset: iso_6892
  width: 12.5
  thickness: 2
  element_size: 0.4
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 70 GPa
    poisson_ratio: 0.33
    hardening: {law: swift, strength: 450 MPa, offset: 0.006, exponent: 0.09}
    hill:
      lankford: [0.65, 0.5, 0.8]
      orientation: {axis_1: [0, 1, 0]}
    fracture: {criterion: hosford_coulomb, a: 1.4, b: 0.6, c: 0.06}
    failure: {action: delete}
boundaries:
  top: {displacement: {y: 6}}  # half of the stroke
