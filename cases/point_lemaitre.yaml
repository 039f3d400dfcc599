# Lemaitre's damage at one point, for `cupcone point`.
# At a constant triaxiality it has a closed form. Add --locus for the strain at failure.
title: Lemaitre damage at a point
analysis:
  kinematics: small
materials:
  steel:
    young_modulus: 200 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 200, slope: 1000}
    lemaitre: {strength: 0.5, exponent: 1}
    failure: {critical: 0.9}
point: {path: triaxiality, triaxiality: 0.75, strain: 0.4, steps: 400}
