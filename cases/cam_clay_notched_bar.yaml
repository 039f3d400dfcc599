# A notched bar with Cam-Clay plasticity cracks from its axis.
# Set notch_radius to 2 for the paper's other bar.
title: Cam-Clay notched bar
analysis:
  geometry: axisymmetric
  kinematics: small
  stop_at_force_fraction: 0.2
mesh:
  specimen: round_bar
  length: 35
  diameter: 5
  notch_radius: 1
  notch_diameter: 3
  element_size: 0.05
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 730, slope: 200}
    cam_clay: {m: 0.8}
    phase_field: {functional: at1, toughness: 300, length: 0.15}
boundaries:
  top: {displacement: {y: 0.3}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
