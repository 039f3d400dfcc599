# A schedule of five passes, which carries hardening, damage and residual stress on.
# The wire is A. Whelan's; the schedule is a stand-in.
title: Wire drawing, five passes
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
  dies:
    - {reduction: 20 %, half_angle: 6, bearing_length: 2}
    - {reduction: 20 %, half_angle: 6, bearing_length: 2}
    - {reduction: 20 %, half_angle: 6, bearing_length: 2}
    - {reduction: 20 %, half_angle: 6, bearing_length: 2}
    - {reduction: 20 %, half_angle: 6, bearing_length: 2}
  friction: 0.08
