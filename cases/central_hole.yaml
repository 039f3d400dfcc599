# A sheet with a hole. The edge of the hole stays in uniaxial tension until it cracks.
title: A sheet with a central hole
analysis:
  geometry: plane_stress
  stop_when_parted: true
mesh:
  specimen: flat_bar
  length: 50
  width: 20
  thickness: 1.5
  hole_diameter: 8
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 70 GPa
    poisson_ratio: 0.33
    hardening: {law: swift, strength: 450 MPa, offset: 0.006, exponent: 0.09}
    fracture: {criterion: hosford_coulomb, a: 1.4, b: 0.6, c: 0.06}
    failure: {action: delete}
boundaries:
  top: {displacement: {y: 1.2}}  # half of the stroke
output:
  gauge_length: 30
