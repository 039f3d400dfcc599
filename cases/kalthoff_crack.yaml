# A projectile strikes a notched plate, and a sharp crack runs off at about 70 degrees.
# The experiment of Kalthoff and Winkler; the strength is a stand-in.
# On this mesh the angle is 2 degrees steeper than at half the size.
title: Kalthoff and Winkler, sharp crack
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
  element_size: 1
materials:
  steel:
    density: 8000 kg/m^3
    young_modulus: 190 GPa
    poisson_ratio: 0.3
    failure:
      criterion: principal_stress
      critical: 844
      action: crack
      cohesive: {toughness: 22.13}
boundaries:
  left_below: {velocity: {x: 16.5 m/s}, amplitude: [[0, 0], [1 us, 1], [90 us, 1]]}
  bottom: {fixed: [y]}
