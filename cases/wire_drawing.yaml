# One pass of a steel wire through a rigid die: its force, and whether it bursts.
# A damage_ratio of 1 or more means a central burst. The inputs are A. Whelan's, for Roh's wire.
title: Wire drawing, one pass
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
    - {reduction: 20 %, half_angle: 10, bearing_length: 0, blend_radius: 2}
  friction: 0.08
