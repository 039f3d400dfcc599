# A brittle crack runs across an edge-notched plate in tension.
# The benchmark of C. Miehe and others.
# On this mesh the peak force is about 6 % above the converged answer.
title: Edge-notched plate in tension
analysis:
  geometry: plane_strain
  kinematics: small
mesh:
  specimen: edge_notched_plate
  width: 1
  height: 1
  notch_length: 0.5
  element_size: 0.00375
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    phase_field: {functional: at2, toughness: 2.7, length: 0.015, split: spectral}
boundaries:
  top: {displacement: {y: 0.007}}
  bottom: {fixed: [x, y]}
