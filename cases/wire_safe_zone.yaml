# Maps where a wire is safe from central bursts, over reduction and die angle.
# The safe zone is where damage_ratio stays below 1 in the results.csv of:
#   cupcone sweep CASE --vary drawing.dies.0.reduction=0.1:0.4:7 --vary drawing.dies.0.half_angle=4:18:8
# The wire is A. Whelan's.
title: The safe zone of wire drawing
analysis:
  geometry: axisymmetric
mesh:
  specimen: wire
  diameter: 13
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 200 GPa
    poisson_ratio: 0.3
    hardening:
      law: voce
      yield_stress: 689
      saturation_stress: 1340
      saturation_slope: 104
      rate: 32.82
    lemaitre: {strength: 14.29, closure: 0.2, triaxiality_cutoff: -0.3333333, denominator: ko}
    failure: {critical: 0.087, action: none}  # gives damage_ratio, and keeps the wire whole
drawing:
  dies: [{reduction: 0.2, half_angle: 10, blend_radius: 2}]
  friction: 0.08
