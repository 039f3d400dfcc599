# A sheet with two slots, which shears between their ends. Its bottom is held.
# A metal that is more ductile in shear than this one cracks at the edge of a slot first.
title: A slotted shear specimen
analysis:
  geometry: plane_stress
  mass_scaling: {added_mass: 50 %}
  stop_when_parted: true
mesh:
  specimen: shear_plate
  thickness: 1.5
  ligament_length: 3
  element_size: 0.2
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 70 GPa
    poisson_ratio: 0.33
    hardening: {law: swift, strength: 450 MPa, offset: 0.006, exponent: 0.09}
    fracture: {criterion: hosford_coulomb, a: 1.1, b: 0.8, c: 0.01}
    failure: {action: delete}
boundaries:
  top: {displacement: {y: 1}}
