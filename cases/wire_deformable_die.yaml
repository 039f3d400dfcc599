# A wire drawn through a carbide die, whose stresses are in the frames.
# The inputs are A. Whelan's; the die's density is a stand-in.
title: Wire drawing, carbide die
analysis:
  geometry: axisymmetric
mesh:
  specimen: wire
  diameter: 13
  element_size: 0.4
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
  carbide:
    density: 15000 kg/m^3
    young_modulus: 600 GPa
    poisson_ratio: 0.22
drawing:
  dies:
    - {reduction: 20 %, half_angle: 10, blend_radius: 2, material: carbide}
  friction: 0.08
