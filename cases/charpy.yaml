# The Charpy V-notch test of ISO 148, with a hammer of 300 J. Plane strain stands for the middle of
# the bar; the geometry solid has its shear lips too.
title: A Charpy impact test
analysis:
  geometry: plane_strain
  duration: 1.5 ms
mesh:
  specimen: bend_bar
materials:
  steel:
    density: 7850 kg/m^3
    young_modulus: 205 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 950 MPa, offset: 0.008, exponent: 0.14}
    fracture: {criterion: rice_tracey, constant: 1.2}
    failure: {action: delete, evolution: {energy: 20 kJ/m^2}}
contact:
  striker: {mass: 20 kg, initial_velocity: {y: -5.5 m/s}}
