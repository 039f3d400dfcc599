# Cycles of strain on a steel with kinematic hardening, for `cupcone point`.
title: Chaboche's hardening under cycles
materials:
  steel:
    young_modulus: 200 GPa
    poisson_ratio: 0.3
    hardening:
      law: voce
      yield_stress: 220 MPa
      saturation_stress: 280 MPa
      rate: 8
      kinematic: [{modulus: 60 GPa, rate: 600}, {modulus: 6 GPa, rate: 50}]
point:
  strain: [0.01, -0.01, 0.01, -0.01, 0.01]
