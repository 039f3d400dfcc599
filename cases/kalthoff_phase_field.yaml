# A projectile strikes a notched plate, and a phase-field crack runs off at about 70 degrees.
# The experiment of Kalthoff and Winkler; the length is a stand-in.
# On this mesh the fracture energy is about 10 % above the converged answer; use 0.25.
title: Kalthoff and Winkler, phase field
analysis:
  geometry: plane_strain
  kinematics: small
  duration: 90 us
mesh:
  specimen: edge_notched_plate
  width: 100
  height: 100
  notch_length: 50
  notch_height: 25
  fine_height: 200
  element_size: 0.5
materials:
  steel:
    density: 8000 kg/m^3
    young_modulus: 190 GPa
    poisson_ratio: 0.3
    phase_field: {functional: at2, toughness: 22.13, length: 1, split: spectral}
boundaries:
  left_below: {velocity: {x: 16.5 m/s}, amplitude: [[0, 0], [1 us, 1], [90 us, 1]]}
  bottom: {fixed: [y]}
