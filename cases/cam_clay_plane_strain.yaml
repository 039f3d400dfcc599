# Crossed shear bands in a waisted plane-strain bar with Cam-Clay plasticity.
# The outline is a stand-in. A notch_radius of 0.5 and a width of 1.9 give the notched bar.
# On this mesh the force drops about 3 % later than the converged answer.
title: Cam-Clay plane-strain bar
analysis:
  geometry: plane_strain
  kinematics: small
  stop_at_force_fraction: 0.2
mesh:
  specimen: flat_bar
  length: 6
  width: 1.5
  notch_radius: 6
  notch_width: 0.9
  element_size: 0.04
  symmetry: false
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 210 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 730, slope: 200}
    cam_clay: {m: 0.5}
    phase_field: {functional: at1, toughness: 30, length: 0.15}
boundaries:
  top: {displacement: {y: 0.12}}  # half of the elongation
output:
  probes: {centre: [0, 0]}
