# A ductile crack shears through an edge-notched plate.
# The material is from Azinpour's paper; the plate's size is a stand-in.
# The fracture has not converged: at size 0.04 it comes 11 % sooner, and the peak is 0.8 % lower.
title: Edge-notched plate in shear
analysis:
  geometry: plane_strain
  kinematics: small
mesh:
  specimen: edge_notched_plate
  width: 10
  height: 10
  notch_length: 5
  element_size: 0.06   # coarse for this length, as in the paper; 0.03 draws no warning
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 180 GPa
    poisson_ratio: 0.28
    hardening: {law: linear, yield_stress: 443, slope: 300}
    phase_field:
      functional: at2
      toughness: 15
      length: 0.06
      plastic_threshold: 1
      split: spectral
boundaries:
  top: {displacement: {x: 1}, fixed: [y]}
  bottom: {fixed: [x, y]}
