# GTN void growth and coalescence at one point, for `cupcone point`.
# The lateral stress is 0.4 of the axial one, as in MFront's test of this law.
title: GTN at a point
analysis:
  kinematics: small
materials:
  steel:
    young_modulus: 200 GPa
    poisson_ratio: 0.3
    hardening: {law: linear, yield_stress: 200}
    gtn:
      initial_porosity: 0.001
      q1: 2
      q2: 1
      coalescence: {critical: 0.01, final: 0.1}
point: {path: triaxiality, triaxiality: 1, strain: 0.55, steps: 1100}
