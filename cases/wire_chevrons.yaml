# Chevron cracks open one after another on the axis of a drawn wire.
# The inputs are A. Whelan's, on a longer wire. Try `action: weaken` too.
# The cracks have not converged: this mesh loses half as much metal as one of size 0.37.
title: Chevron cracks
analysis:
  geometry: axisymmetric
mesh:
  specimen: wire
  diameter: 13
  element_size: 0.25
  length: 75
materials:
  steel:
    density: 7800 kg/m^3
    young_modulus: 200 GPa
    poisson_ratio: 0.33
    hardening:
      law: voce
      yield_stress: 600
      saturation_stress: 1218
      saturation_slope: 250
      rate: 43.44
    lemaitre: {strength: 15, closure: 0.2, triaxiality_cutoff: -0.3333333}
    nonlocal: {length: 0.325}
    failure: {critical: 0.052, action: delete}
drawing:
  dies:
    - {reduction: 20 %, half_angle: 10, blend_radius: 2}
  friction: 0.1
