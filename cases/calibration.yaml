# Fits hardening and damage to a handful of points, with `cupcone calibrate`.
# The points are A. Whelan's Abaqus results, made with a strength of 589 and a Lemaitre strength
# of 1.1. For a test machine's file: {file: test.csv, displacement: COLUMN, force: COLUMN}.
title: Calibration of a notched bar
analysis:
  geometry: axisymmetric
mesh:
  specimen: round_bar
  length: 40
  diameter: 18
  notch_radius: 4
  notch_diameter: 10
  element_size: 0.5
materials:
  aluminium:
    density: 2700 kg/m^3
    young_modulus: 69 GPa
    poisson_ratio: 0.3
    hardening: {law: swift, strength: 589, offset: 1e-4, exponent: 0.216}
    lemaitre: {strength: 1.1, exponent: 1}
    nonlocal: {length: 0.6325, configuration: current}
boundaries:
  top: {displacement: {y: 0.62}}
calibrate:
  data:
    - points: [[0.1, 25.06], [0.2, 29.75], [0.3, 31.53], [0.4, 31.66], [0.5, 30.29], [0.6, 27.18]]
      units: [mm, kN]
  parameters:
    materials.aluminium.hardening.strength: [400, 800]
    materials.aluminium.lemaitre.strength: [0.5, 3]
  set_critical: true  # to the largest damage at the last point
